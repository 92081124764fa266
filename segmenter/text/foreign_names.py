"""Telling the dot in a transliterated name, as in 乔·拜登 and 馬克．吐溫, from any other dot."""

from segmenter.base.arrays import Ints
from segmenter.native import step
from segmenter.text.properties import NAME_SOUND
from segmenter.text.scanning import is_among, sorted_set

# Characters that spell names, but are too common for NAME_SOUND. A language model listed them.
_SYLLABLES = (
    "阿巴帕达塔加卡瓦法扎察萨沙贾查哈马纳拉夸华埃贝佩德特盖凯韦费泽策塞谢杰切赫黑梅内莱雷圭奎厄伯珀格克沃"
    "弗瑟舍哲彻默勒霍伊比皮迪蒂吉基维菲齐西希奇米尼利里惠奥博波多托戈科福佐索肖乔莫诺洛罗乌布普杜图古库武"
    "富祖楚苏舒朱胡穆努卢鲁尤丘休缪纽柳艾拜派戴泰怀蔡赛夏柴海迈奈赖鲍保道陶高考绍豪毛劳安班潘丹坦甘坎万凡"
    "范赞桑尚詹钱汉曼南兰昂邦庞唐冈康旺恩本彭登滕根肯文芬森申亨门伦昆因宾丁廷金温津钦辛欣明宁林英翁蓬敦通"
    "贡孔孙洪蒙农隆龙亚娅娜妮莉丽琳丝斯夫尔姆什兹茨吐芙得士威汤约翰逊爱理卫麦顿东史莎玛蕾黛吴欧川雅瑞彼列"
    "耶達薩賈馬納誇華貝蓋凱韋費澤謝傑內萊徹維齊裏奧喬諾羅烏圖庫蘇盧魯繆紐懷賽邁賴鮑紹勞萬範贊錢漢蘭龐岡門"
    "倫賓溫欽寧貢孫農龍亞婭麗絲爾茲湯約遜愛衛麥頓東瑪吳歐裡珍佛"
)
_SYLLABLE_CODES = sorted_set(map(ord, _SYLLABLES))
_FARTHEST = 3  # characters from the dot


@step
def _name_part(codes: Ints, flags: Ints, near: int, direction: int) -> tuple[int, int]:
    """How many characters from `near` on could spell a name, and how many of those seldom do more."""
    size = telling = 0
    while size < _FARTHEST:
        at = near + direction * size
        if not (flags[at] & NAME_SOUND or is_among(codes[at] + 0, _SYLLABLE_CODES)):
            break
        size, telling = size + 1, telling + (flags[at] & NAME_SOUND != 0)
    return size, telling


@step
def is_in_foreign_name(codes: Ints, flags: Ints, dot: int, may_be_full_stop: bool) -> bool:
    left, telling_left = _name_part(codes, flags, dot - 1, -1)
    right, telling_right = _name_part(codes, flags, dot + 1, 1)
    if may_be_full_stop:
        return min(left, right) >= 2 and telling_left + telling_right >= 2
    return right >= 2 and (telling_left > 0 or (left >= 2 and telling_right > 0))
