using System.Diagnostics;
using System.Security.Cryptography;
using HeatSweep.Files;

namespace HeatSweep.Cli;

/// <summary>Azurite's code, installed by npm on first use from the lock file that is built into this tool.</summary>
internal static class AzuritePackage
{
    private const int LeastNode = 18;

    private static readonly string[] Files = ["package.json", "package-lock.json", "tune.js", "run.js"];
    private static readonly string[] Endings = OperatingSystem.IsWindows() ? [".exe", ".cmd"] : [""];

    public static string UserFolder { get; } =
        Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            "heatsweep"
        );

    /// <summary>
    /// The script that runs it. The code is kept in the user's data folder, so that every HEATSWEEP_HOME shares one
    /// copy.
    /// </summary>
    public static async Task<string> InstallAsync(Action<string> say, CancellationToken cancel)
    {
        var contents = Files.Select(typeof(AzuritePackage).Assembly.Bytes).ToList();
        var folder = Path.Combine(
            UserFolder,
            $"azurite-{Convert.ToHexStringLower(SHA256.HashData([.. contents.SelectMany(bytes => bytes)]))[..12]}"
        );
        var (script, done) = (Path.Combine(folder, Files[^1]), Path.Combine(folder, "installed"));
        var node = Find("node");
        if (File.Exists(done))
        {
            return script;
        }

        var (npm, version) = (Find("npm"), await RunAsync(new(node, ["--version"]), cancel));
        if (int.TryParse(version.TrimStart('v').Split('.')[0], out var major) && major < LeastNode)
        {
            throw new CommandException(
                $"Node.js {version} is too old for Azurite. Install Node.js 20 or later. `heatsweep solve` needs none."
            );
        }

        Directory.CreateDirectory(folder);
        await using var turn = await FileLock.TakeAsync(Path.Combine(folder, "lock"), cancel);
        if (!File.Exists(done))
        {
            say("Installing Azurite, the storage emulator, with npm. This happens once.");
            Files
                .Zip(contents)
                .ToList()
                .ForEach(file => File.WriteAllBytes(Path.Combine(folder, file.First), file.Second));
            await RunAsync(
                new(npm, ["ci", "--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline", "--loglevel=error"])
                {
                    WorkingDirectory = folder,
                },
                cancel
            );
            await File.WriteAllTextAsync(done, "", cancel);
        }

        return script;
    }

    public static string Find(string program) =>
        (
            from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(
                Path.PathSeparator,
                StringSplitOptions.RemoveEmptyEntries
            )
            from ending in Endings
            select Path.Combine(folder, program + ending)
        ).FirstOrDefault(File.Exists)
        ?? throw new CommandException(
            $"Local sweeps keep their data in Azurite, which needs Node.js, and `{program}` is not on the PATH. Install Node.js 20 or later with npm (https://nodejs.org), "
                + "or name a storage account with --storage. `heatsweep solve` needs none of this."
        );

    public static async Task<string> RunAsync(ProcessStartInfo start, CancellationToken cancel)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        using var stop = cancel.Register(() => process.Kill(entireProcessTree: true));
        var (output, errors) = (
            process.StandardOutput.ReadToEndAsync(cancel),
            process.StandardError.ReadToEndAsync(cancel)
        );
        await process.WaitForExitAsync(cancel);
        return process.ExitCode == 0
            ? (await output).Trim()
            : throw new CommandException(
                $"`{Path.GetFileName(start.FileName)} {start.ArgumentList[0]}` failed:\n{(await errors).Trim()}"
            );
    }
}
