namespace BsnCloud.Domain.Frames;

/// <summary>One frame cannot be read. The rest of its payload still can.</summary>
internal sealed class BadFrameException(string message) : InputException(message);
