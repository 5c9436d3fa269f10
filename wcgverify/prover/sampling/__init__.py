"""Sample points. They steer the search and prove nothing."""
