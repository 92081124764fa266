"""Importing `jieba` replaces this module too."""

__import__("jieba")
