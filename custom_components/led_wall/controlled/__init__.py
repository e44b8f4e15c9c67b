"""Home Assistant glue that every controlled wall shares."""
