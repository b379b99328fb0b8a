namespace BsnCloud.Release.Tests.Stored;

/// <summary>Each way in which each release left a store, for a theory.</summary>
public sealed class EveryStore() : MatrixTheoryData<string, Origin>(Fixtures.Versions, Enum.GetValues<Origin>());
