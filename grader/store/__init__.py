"""Tables, transactions and the job table."""
