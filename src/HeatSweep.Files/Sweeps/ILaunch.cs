namespace HeatSweep.Files;

/// <summary>A sweep file or a study's request.</summary>
internal interface ILaunch
{
    /// <summary>A path, or the id of a stored case.</summary>
    string Case { get; }

    /// <summary>All that it names in that way.</summary>
    IEnumerable<string> Cases { get; }

    /// <summary>Where the API takes it.</summary>
    string Route { get; }

    /// <summary>The same, with each case under its id.</summary>
    ILaunch On(Func<string, string> idOf);

    byte[] ToJson();
}
