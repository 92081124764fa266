"""Other libraries' interfaces: jieba's, and Spark's."""
