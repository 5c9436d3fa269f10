"""From a witness to a small one."""
