"""What the engine and the nodes share: finding a cluster, and hosting Ray in a child process."""
