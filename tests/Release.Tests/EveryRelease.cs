namespace BsnCloud.Release.Tests;

/// <summary>The versions that have fixtures, for a theory.</summary>
public sealed class EveryRelease() : TheoryData<string>(Fixtures.Versions);
