from segmenter.base.storage import bundled_folder
from segmenter.cutting.long_words.table import FILE_NAME
from segmenter.model.archive import write_archive
from segmenter.recipes.tables.long_words import building

if __name__ == "__main__":
    fields = building.table_of(*building.weights(), building.Thresholds())._asdict()
    numbers = {name: fields.pop(name) for name in list(fields) if isinstance(fields[name], int)}
    write_archive(bundled_folder("models") / FILE_NAME, numbers, fields)
