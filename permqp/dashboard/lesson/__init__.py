"""The lesson's page. What it says and shows is decided in permqp.teaching.lesson."""
