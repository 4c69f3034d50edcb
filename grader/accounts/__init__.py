"""Accounts: users, passwords, sessions, tokens, rate limits and mail."""
