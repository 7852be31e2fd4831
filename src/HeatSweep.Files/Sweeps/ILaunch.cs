namespace HeatSweep.Files;

/// <summary>A sweep file or a study's request.</summary>
internal interface ILaunch
{
    /// <summary>A path, or the id of a stored case.</summary>
    string Case { get; }

    /// <summary>Where the API takes it.</summary>
    string Route { get; }

    ILaunch On(string caseId);

    byte[] ToJson();
}
