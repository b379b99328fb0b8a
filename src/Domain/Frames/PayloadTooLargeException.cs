namespace BsnCloud.Domain.Frames;

/// <summary>The payload is over a limit, and its frames may be sent again in smaller ones.</summary>
public sealed class PayloadTooLargeException(string message) : InputException(message);
