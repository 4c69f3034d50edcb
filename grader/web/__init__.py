"""The Flask front end: pages and the API."""
