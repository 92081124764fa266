"""The open teacher: one encoder that labels gaps, tags and names. It needs PyTorch.

`python -m segmenter.recipes.teacher FOLDER` trains it as models/teacher.toml says, and has it label raw text.
"""
