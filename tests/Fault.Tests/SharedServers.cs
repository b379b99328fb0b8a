namespace BsnCloud.Fault.Tests;

/// <summary>Some of these tests crash the servers that the others need, so they take turns.</summary>
[CollectionDefinition]
public sealed class SharedServers;
