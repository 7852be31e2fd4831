using System.Text;

namespace HeatSweep.Files;

/// <summary>An encoding from before Unicode, and how much a text looks like one of its languages.</summary>
/// <param name="IsLikely">
/// Whether the letter at a place, which is not ASCII, is one that its languages would have there.
/// </param>
internal sealed record CodePage(int Number, string Name, Func<string, int, bool> IsLikely)
{
    // The common syllables and characters of places, plants, prices and dates. Text in the wrong code page seldom hits
    // them.
    private const string Hangul =
        "가각간감강개거건검격결경계고곡공과관광교구국군권규그금급기김나난남내너년노농는능다단담당대더덕도독동두드등디라락랑래량러력련령례로록료루류륙률르른를름리린림마만말망매면명모목무문물미민및바박반발방배백번벌법변별병보복본봉부북분불브비사산삼상새생서석선설성세센소속손송수순스승시식신실심아악안압앙액야약양어언업없에엔여역연열염영예오온완외요용우운울움원월위유육율으은을음의이익인일임입있자작잔장재저적전점정제조족종주준중증지직진집차착참창처천철첨청체초총최추축출충측치카코크키타탄탕태택터토통투트특티파판팔패퍼펌평폐포표풍프플피하학한함합항해핵행향현협형호화확환황회효후휘흥희히";

    private const string Hanzi =
        "一七万三上下业东中主丽义乐九二云五井产京人仓代价份位低体供保值储元充光入全八公六关兴其养内农冬冷净准凉出分划初利制前力功加动劳化北区医十千半华单南卡厂压原厦县双发口台号司合吉同名吨周和品商器四回园固国圈土地场均坊型城基堡塔塘增备夏外多大天太头夹学宁安定宝实室家宽容密富小少居屋山岛岭峰川州工市常平年并广庄应店府度座康建开张当徐循德心总息惠成房所技抽指损换排接控放政效数文料新方日时明易星春晚景曲最月有期木末本机村杨松林果柳标栋树校格桥梁森楼次武段比民气水永汇汉江池污汽沈沙河油泉波泵泽洛津流济海润清港湖湾源溪滨火炉炭点热然煤燃片物特环现珠球生用田电界白百目省石矿码碳社福秋科秦称程稳空站端第等管米系红约级线组经统绿编网罐美群翠老耗联能花苏苑范荷莲营蒸蓄虹行街表西规角计训设说调谷负质贸费资超路车转轮输辽达运近进远连通道郊郑部都配里重量金钢铁银锅锦镇长门间阳际陆院集需青面韩项顺预额风首香马高鹤黄黑龙";

    public static CodePage Western { get; } = new(1252, "Windows-1252", IsWestern);

    public static CodePage Korean { get; } =
        new(949, "CP949", (text, at) => Hangul.Contains(text[at]) || IsWideSign(text[at]));

    public static IReadOnlyList<CodePage> All { get; } =
    [
        Western,
        Korean,
        new(932, "Shift-JIS", IsJapanese),
        new(936, "GBK", (text, at) => Hanzi.Contains(text[at]) || IsWideSign(text[at])),
        new(1251, "Windows-1251", IsCyrillic),
    ];

    /// <summary>It gives U+FFFD for what it cannot hold.</summary>
    public Encoding Encoding { get; } = Open(Number)!;

    /// <summary>By any usual name or number; null if there is none such.</summary>
    public static Encoding? Named(string name)
    {
        var word = name.Replace('_', '-').Replace(' ', '-').ToUpperInvariant();
        var digits = word.StartsWith("CP", StringComparison.Ordinal) ? word[2..].TrimStart('-') : word;
        return word switch
        {
            "UTF-8" or "UTF8" => Encoding.UTF8,
            "UTF-16" or "UTF16" => Encoding.Unicode,
            "LATIN1" or "LATIN-1" or "ISO-8859-1" => Western.Encoding,
            "EUC-KR" => Korean.Encoding,
            _ when int.TryParse(digits, out var number) => Open(number),
            _ => CodePagesEncodingProvider.Instance.GetEncoding(word) is { } known ? Open(known.CodePage) : null,
        };
    }

    /// <summary>The share of a text's letters beyond ASCII that are likely; 0 if any is not valid.</summary>
    public double Likeness(string text)
    {
        var places = Enumerable.Range(0, text.Length).Where(at => !char.IsAscii(text[at])).ToList();
        return
            places.Count == 0
            || places.Exists(at =>
                text[at] is TextDecoder.Unknown or (>= '\uE000' and <= '\uF8FF') || char.IsControl(text[at])
            )
            ? 0
            : (double)places.Count(at => IsLikely(text, at)) / places.Count;
    }

    private static Encoding? Open(int number) =>
        CodePagesEncodingProvider.Instance.GetEncoding(
            number,
            EncoderFallback.ReplacementFallback,
            new DecoderReplacementFallback($"{TextDecoder.Unknown}")
        );

    private static bool IsWideSign(char letter) => "　、。，：（）【】·～℃㎡㎥㎾㎿％／".Contains(letter);

    /// <summary>The letters round a place.</summary>
    private static string WordAt(string text, int at)
    {
        var (from, to) = (at, at + 1);
        while (from > 0 && IsInWord(text[from - 1]) && at - from < Limits.NameLength)
        {
            from--;
        }

        while (to < text.Length && IsInWord(text[to]) && to - at < Limits.NameLength)
        {
            to++;
        }

        return text[from..to];

        static bool IsInWord(char letter) => char.IsLetter(letter) || (letter is > '\u00A0' and < '\u00C0');
    }

    /// <summary>
    /// An accented letter stands among plain ones, or alone, and a sign stands apart from other signs.
    /// </summary>
    private static bool IsWestern(string text, int at)
    {
        var word = WordAt(text, at);
        var foreign = word.Count(letter => !char.IsAscii(letter));
        return text[at] switch
        {
            'º' or 'ª' or 'µ' or '°' or '²' or '³' => foreign <= 2 && (foreign == 1 || word.Length > 2),
            'ƒ' => false,
            >= 'À' and <= 'ž' => foreign == 1 || 4 * foreign <= 3 * word.Length,
            _ => "\u00A0€£¥§©®±·½¼«»–—‘’“”„…•™".Contains(text[at]) && (foreign == 1 || "’€–".Contains(text[at])),
        };
    }

    /// <summary>
    /// A word is all Cyrillic, has a vowel, and is in capitals, in small letters, or in both in the usual way.
    /// </summary>
    private static bool IsCyrillic(string text, int at)
    {
        var word = WordAt(text, at);
        return "\u00A0№°«»–—".Contains(text[at])
            || (
                word.All(letter => letter is (>= 'А' and <= 'я') or 'ё' or 'Ё' or 'і' or 'ї' or 'є' or 'І')
                && (word.Length <= 3 || word.ToLowerInvariant().Any("аеёиоуыэюяі".Contains))
                && (word.All(char.IsUpper) || word.Skip(word.Length <= 4 ? 2 : 1).All(char.IsLower))
            );
    }

    /// <summary>Kana, signs and the common kanji have the lowest lead bytes.</summary>
    private static bool IsJapanese(string text, int at) =>
        All[2].Encoding.GetBytes(text, at, 1) is [(>= 0x81 and <= 0x83) or (>= 0x88 and <= 0x98), _];
}
