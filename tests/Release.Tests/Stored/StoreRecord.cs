using System.Text.Json;

namespace BsnCloud.Release.Tests.Stored;

/// <summary>What a release said about a store that it filled, and how to get into it.</summary>
/// <param name="Keys">Secrets, by a name for their use.</param>
internal sealed record StoreRecord(
    DateTimeOffset StoppedAt,
    Dictionary<string, string> Keys,
    SignedInCaregiver Caregiver,
    StoredWebhook Webhook,
    List<UndecidedFall> Falls,
    List<Answer> Answers);

internal sealed record SignedInCaregiver(string Email, string Password, string Cookie);

internal sealed record StoredWebhook(string Id, string Secret);

/// <summary>A fall whose impact is in the subject's checkpoint.</summary>
/// <param name="At">When it happened, as the release decided once it was given <paramref name="RemainingFrames"/>.</param>
internal sealed record UndecidedFall(string Subject, JsonElement RemainingFrames, DateTimeOffset At);
