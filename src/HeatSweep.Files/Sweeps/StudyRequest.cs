namespace HeatSweep.Files;

/// <summary>A study of a case, as asked for.</summary>
/// <param name="Study">Its kind, such as `bottlenecks`.</param>
/// <param name="Options">The kind's own. A key is spelt as it was asked, with dashes from the command line.</param>
internal sealed record StudyRequest(
    string Study,
    string Name,
    string Case,
    IReadOnlyList<Setting> Set,
    IReadOnlyList<Setting> Options
) : ILaunch
{
    public string Route => Study;

    public IEnumerable<string> Cases => [Case];

    public ILaunch On(Func<string, string> idOf) => this with { Case = idOf(Case) };

    public IEnumerable<Setting> All(string option) => Options.Where(given => given.Key.TrimStart('-') == option);

    public Setting? Find(string option) => All(option).LastOrDefault();

    public byte[] ToJson()
    {
        var body = new OrderedDictionary<string, object>
        {
            ["name"] = Name,
            ["case"] = Case,
            ["set"] = new OrderedDictionary<string, string>(
                Set.Select(setting => KeyValuePair.Create(setting.Key, setting.Value))
            ),
        };
        foreach (var option in Options.GroupBy(given => given.Key.TrimStart('-'), given => given.Value))
        {
            body[option.Key] = option.Count() == 1 ? option.First() : option.ToList();
        }

        return Json.Bytes(body);
    }
}
