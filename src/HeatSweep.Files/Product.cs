using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Unicode;

namespace HeatSweep.Files;

internal static class Product
{
    public static string Version { get; } = typeof(Product).Assembly.GetName().Version!.ToString(3);
}

/// <summary>How every JSON file, blob and response is spelt.</summary>
internal static class Json
{
    public static JsonSerializerOptions Options { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
            Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
            NewLine = "\n",
        };

    private static JsonSerializerOptions Indented { get; } = new(Options) { WriteIndented = true };

    public static string Text<T>(T value) => JsonSerializer.Serialize(value, Indented);

    public static byte[] Bytes<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Indented);

    public static string Compact<T>(T value) => JsonSerializer.Serialize(value, Options);

    public static T Read<T>(ReadOnlySpan<byte> json) =>
        JsonSerializer.Deserialize<T>(json, Options) ?? throw new JsonException("The document is empty.");

    public static T Read<T>(string json) => Read<T>(System.Text.Encoding.UTF8.GetBytes(json));

    /// <summary>An enum's value as files spell it, such as gap_missed.</summary>
    public static string Word<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    public static T Enum<T>(string word)
        where T : struct, Enum => System.Enum.GetValues<T>().Single(value => Word(value) == word);
}
