"""Builds the manual as a web site: python -m tools.docs.site"""
