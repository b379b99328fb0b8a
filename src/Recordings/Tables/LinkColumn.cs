namespace BsnCloud.Recordings;

/// <summary>The column of the signal strength between two nodes.</summary>
public sealed record LinkColumn(string From, string To, int Column);
