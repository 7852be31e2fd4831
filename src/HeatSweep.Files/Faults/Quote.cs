namespace HeatSweep.Files;

/// <summary>Puts users' text into messages: cut short, and with nothing that could steer a terminal.</summary>
internal static class Quote
{
    private const int Longest = 80;

    public static string Text(string text) => $"'{Bare(text)}'";

    public static string Bare(string text) => Printable(text.Length > Longest ? text[..Longest] + "…" : text);

    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
