"""The editor as a web page, served to its owner on loopback."""
