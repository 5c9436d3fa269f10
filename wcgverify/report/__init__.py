"""What people read: the terminal, HTML and LaTeX."""
