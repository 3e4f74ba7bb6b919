"""The rules of ITC-2019 problems."""
