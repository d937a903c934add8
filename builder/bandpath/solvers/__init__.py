"""Any banded problem on the host, by each of the methods, and the check of an artifact against one."""
