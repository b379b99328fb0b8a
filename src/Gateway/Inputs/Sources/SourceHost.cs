using BsnCloud.Gateway.Agent;

namespace BsnCloud.Gateway.Inputs.Sources;

/// <summary>What the gateway gives a source to work with.</summary>
internal sealed record SourceHost(Problems Problems, TimeProvider Clock, Func<Stream> OpenStandardInput);
