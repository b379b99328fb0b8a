using BsnCloud.Domain.Frames;

namespace BsnCloud.Gateway.Spooling;

/// <summary>Frames to send, and the entries to acknowledge for them.</summary>
internal sealed record Batch(List<Frame> Frames, List<SpoolEntry> Entries, bool IsLive);
