"""The words that stand around people's names. The lists are model-labelled, and in simplified characters."""

SURNAMES = frozenset(
    "王李张刘陈杨黄赵吴周徐孙马朱胡郭何高林罗郑梁谢宋唐许韩冯邓曹彭曾肖田董袁潘于蒋蔡余杜叶程苏魏吕丁任沈"
    "姚卢姜崔钟谭陆汪范金石廖贾夏韦付傅方白邹孟熊秦邱江尹薛闫段雷侯龙史陶黎贺顾毛郝龚邵万钱严覃武戴莫孔向"
    "汤常温康施文牛樊葛邢安齐易乔伍庞颜倪庄聂章鲁岳翟殷詹申耿关兰焦俞左柳甘祝包宁尚符舒阮柯纪梅童凌毕单季"
    "裴霍涂成苗谷盛曲翁冉骆蓝路游辛靳管柴蒙鲍华喻祁蒲房滕屈饶解牟艾尤阳时穆农司卓古吉缪简车项连芦麦褚娄窦"
    "戚岑景党宫费卜冷晏席卫米柏宗瞿桂全佟应臧闵苟邬边萧楚云慕燕甄卞荀"
)
TITLES = frozenset(
    "先生 女士 小姐 太太 夫人 姑娘 公子 少爷 老爷 大人 员外 娘子 娘娘 贵妃 妃 氏 某 某某 总 工 导 兄 弟 "
    "哥 姐 叔 伯 婶 嫂 姨 婆 爷 老 公 君 郎 翁 母 父 妈 大哥 大姐 大叔 大伯 大婶 大嫂 大娘 大妈 大爷 二爷 "
    "三爷 四爷 二哥 三哥 二姐 三姐 哥哥 姐姐 妹妹 兄弟 叔叔 伯伯 阿姨 姨妈 姨娘 姑妈 舅舅 妈妈 嬷嬷 婆婆 "
    "奶奶 姥姥 爷爷 老太太 老太爷 老汉 老头 老师 教授 博士 同学 同志 医生 大夫 太医 护士 律师 警官 教练 "
    "导演 师傅 师父 师兄 师弟 师姐 师妹 师叔 师伯 前辈 道长 道士 真人 长老 掌门 帮主 大侠 老板 掌柜 管家 "
    "经理 总监 董事长 主任 校长 院长 局长 处长 科长 部长 市长 县长 村长 队长 书记 主席 秘书 将军 丞相 "
    "太守 都督".split()
)
SPEAKING = "道曰说问"
# What may follow a speaker's name, and so is not its end.
MANNER = frozenset(
    "得笑叹忙便因又也却只才就方遂乃即听见怒喝冷骂叫答回惊喜急哭低大微淡沉点摇一不没已正还都再先来去的了着地"
    "在是和与向对等们"
)
# What may start a clause, and starts no name.
NO_FIRST = frozenset(
    "到他她它我你您咱吾汝其这那此某各众每谁有一二两三几半便因又也却只才就遂乃即见忙笑说道问叫没已正还"
    "都再且但而的了是在和与对把被将"
)
SELDOM_FIRST = frozenset("听无不如可若")  # likewise, but for names such as 无忌 and 可卿
BEFORE_PEOPLE = frozenset("向对见问叫唤和与同跟被把给将命让请拉找替比")
BEFORE_NOUNS = frozenset("这那个众两几些位名老小群一的")
