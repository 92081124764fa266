"""`segmenter as-jieba` puts this folder on a program's PYTHONPATH, ahead of any real jieba."""
