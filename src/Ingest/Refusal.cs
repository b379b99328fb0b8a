namespace BsnCloud.Ingest;

/// <summary>
/// Why none of a payload was acknowledged. It is a value and not an exception, because under overload it is the common case.
/// </summary>
/// <param name="Status">An HTTP status.</param>
internal sealed record Refusal(int Status, string Reason)
{
    public static Refusal UnknownKey { get; } = new(401, "Send a valid key as 'Authorization: Bearer KEY', or as the MQTT password.");

    public static Refusal WrongRole { get; } = new(403, "Only a gateway or admin key may send frames.");

    public static Refusal TooLarge { get; } = new(413, "The payload is larger than 16 MiB. Send its frames in smaller ones.");

    public static Refusal Overloaded { get; } = new(503, "The service has more frames than it can handle. Keep these and send them again.");

    public static Refusal NoDatabase { get; } = new(503, "The database does not answer. Keep these frames and send them again.");

    /// <summary>Whether the same payload may be accepted later.</summary>
    public bool IsPassing => Status is 429 or 503;
}
