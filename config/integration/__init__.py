"""What an ERP needs beyond the records: schema, change feed and webhooks."""
