"""What runs in the child process that hosts Ray. Nothing else imports Ray."""
