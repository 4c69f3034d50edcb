"""What links courses and accounts to learning platforms."""
