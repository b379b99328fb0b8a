namespace BsnCloud.Gateway.Spooling;

/// <param name="Frames">All that wait for an acknowledgement.</param>
/// <param name="Live">Those that have not joined the backlog.</param>
internal readonly record struct SpoolSize(int Frames, int Live, long Bytes);
