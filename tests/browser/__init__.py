"""A package, so that its browser and its server stop once its tests are done."""
