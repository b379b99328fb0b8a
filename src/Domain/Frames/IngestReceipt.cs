namespace BsnCloud.Domain.Frames;

/// <summary>The answer to a payload. Whatever it does not reject is stored.</summary>
public sealed record IngestReceipt(int Accepted, int Duplicates, IReadOnlyList<Rejection> Rejected);

/// <param name="Index">The frame's place in the payload, from 0.</param>
public sealed record Rejection(int Index, string Reason);
