using static Microsoft.AspNetCore.Http.StatusCodes;

namespace BsnCloud.Ingest;

/// <summary>
/// Why none of a payload was acknowledged. It is a value and not an exception, because under overload it is the common case.
/// </summary>
/// <param name="Status">An HTTP status.</param>
internal sealed record Refusal(int Status, string Reason)
{
    public static Refusal UnknownKey { get; } =
        new(Status401Unauthorized, "Send a valid key as 'Authorization: Bearer KEY', or as the MQTT password.");

    public static Refusal WrongRole { get; } =
        new(Status403Forbidden, "Only a gateway or admin key may send frames.");

    public static Refusal TooLarge { get; } =
        new(Status413PayloadTooLarge, "The payload is larger than 16 MiB. Send its frames in smaller ones.");

    public static Refusal BadHealthReport { get; } =
        new(Status400BadRequest, "A health report is a JSON object of at most 16 KiB, with the fields that /openapi lists.");

    public static Refusal Overloaded { get; } =
        new(Status503ServiceUnavailable, "The service has more frames than it can handle. Keep these and send them again.");

    public static Refusal NoDatabase { get; } =
        new(Status503ServiceUnavailable, "The database does not answer. Keep these frames and send them again.");

    public static Refusal NoSpace { get; } =
        new(Status503ServiceUnavailable, "The service's disk is full. Keep these frames and send them again.");

    public static Refusal NoSpaceForBacklog { get; } =
        new(Status503ServiceUnavailable, "The service's disk is nearly full: it takes only live frames. Keep these and send them later.");

    /// <summary>Whether the same payload may be accepted later.</summary>
    public bool IsPassing => Status is Status429TooManyRequests or Status503ServiceUnavailable;

    public bool IsCausedByService => Status == Status503ServiceUnavailable;

    public static Refusal TooFrequent(int limit) =>
        new(Status429TooManyRequests, $"The limit is {limit} payloads a second for one key. Put more frames in each.");
}
