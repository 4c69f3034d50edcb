"""A package, so that its servers stop once its tests are done."""
