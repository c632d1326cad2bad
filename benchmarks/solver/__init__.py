"""Start-up, reading, conflict rate, scale and stopping, measured on whole processes."""
