using System.Reflection;

namespace HeatSweep.Files;

internal static class Resources
{
    public static byte[] Bytes(this Assembly assembly, string name)
    {
        using var stream = assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"{assembly.GetName().Name} was built without {name}.");
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    public static string Text(this Assembly assembly, string name) =>
        System.Text.Encoding.UTF8.GetString(assembly.Bytes(name));
}
