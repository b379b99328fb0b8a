using System.Collections.Concurrent;
using BsnCloud.Api.Access;
using BsnCloud.Storage.Audit;
using Microsoft.AspNetCore.Http;

namespace BsnCloud.Api.Audit;

/// <summary>
/// An open screen repeats a few reads by itself, up to once a second, and would bury the log. Of those, one in five minutes
/// is recorded for each sign-in and subject. Reads with a key or token are all recorded.
/// </summary>
internal sealed class ScreenPolls
{
    private static readonly TimeSpan WindowLength = TimeSpan.FromMinutes(5);
    private static readonly string[] Polled = ["GetSignal", "ListSubjects", "ListAlerts", "ListWards", "GetStorage"];

    private Window latest = new(0, []);

    public bool IsRepeat(AuditEntry entry, Grant? grant)
    {
        var isPoll = entry.Status == StatusCodes.Status200OK && Polled.Contains(entry.Action);
        if (!isPoll || grant?.Credential.Kind != CredentialKind.Session)
        {
            return false;
        }

        var read = new Read(grant.Credential.Id, entry.Action, entry.Subject);
        var isFirst = WindowAt(entry.At).Recorded.TryAdd(read, true);
        return !isFirst;
    }

    /// <summary>Takes no lock: two requests that open a window at once cost at most an entry too many.</summary>
    private Window WindowAt(DateTimeOffset time)
    {
        var number = time.UtcTicks / WindowLength.Ticks;
        var window = latest;
        if (window.Number != number)
        {
            window = new Window(number, []);
            latest = window;
        }

        return window;
    }

    private readonly record struct Read(string Session, string Action, string? Subject);

    private sealed record Window(long Number, ConcurrentDictionary<Read, bool> Recorded);
}
