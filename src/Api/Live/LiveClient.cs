using BsnCloud.Alerting.Views;
using BsnCloud.Api.Access;
using BsnCloud.Storage.Background;
using Microsoft.AspNetCore.SignalR;

namespace BsnCloud.Api.Live;

/// <summary>
/// One hub connection and what waits to be sent to it. Each sends at its own pace, so a slow one delays nobody else; it
/// gets its alerts first, and only the newest posture of each subject.
/// </summary>
internal sealed class LiveClient(HubCallerContext connection, IClientProxy proxy, Grant grant)
{
    private const int MaxWaitingAlerts = 50_000;

    private readonly Lock gate = new();
    private readonly Queue<AlertView> alerts = [];
    private readonly Dictionary<string, PostureUpdate> postures = [];
    private readonly Queue<string> postureOrder = [];
    private readonly Wakeup wakeup = new();
    private Heartbeat? heartbeat;
    private bool subjectsChanged;
    private bool signedOut;

    public Grant Grant { get; private set; } = grant;

    /// <summary>The ids whose postures it wants; null for all that it may see.</summary>
    public IReadOnlySet<string>? Watched { get; set; }

    public void Send(AlertView alert) => Note(() =>
    {
        if (alerts.Count >= MaxWaitingAlerts)
        {
            // It reloads the open alerts when it connects again.
            connection.Abort();
            return;
        }

        alerts.Enqueue(alert);
    });

    public void Send(PostureUpdate posture)
    {
        lock (gate)
        {
            if (!postures.ContainsKey(posture.Subject))
            {
                postureOrder.Enqueue(posture.Subject);
            }

            postures[posture.Subject] = posture;
        }

        wakeup.Set();
    }

    public void Send(Heartbeat beat) => Note(() => heartbeat = beat);

    public void SendSubjectsChanged() => Note(() => subjectsChanged = true);

    /// <summary>Takes the grant as it is now. Null signs the client out.</summary>
    public void Renew(Grant? renewed) => Note(() =>
    {
        signedOut |= renewed is null;
        if (renewed is not null && (renewed.Role != Grant.Role || !(renewed.Wards ?? []).SequenceEqual(Grant.Wards ?? [])))
        {
            (Grant, subjectsChanged) = (renewed, true);
            postures.Clear();
            postureOrder.Clear();
        }
    });

    public async Task RunAsync()
    {
        var closed = connection.ConnectionAborted;
        try
        {
            while (!signedOut)
            {
                await wakeup.WaitAsync(closed);
                while (Next() is var (method, arguments))
                {
                    await proxy.SendCoreAsync(method, arguments, closed);
                }
            }

            await proxy.SendAsync("signedOut", closed);
        }
        catch (OperationCanceledException)
        {
            // The connection has closed.
        }
        finally
        {
            connection.Abort();
        }
    }

    private (string Method, object[] Arguments)? Next()
    {
        lock (gate)
        {
            return signedOut ? null
                : alerts.TryDequeue(out var alert) ? ("alert", [alert])
                : Interlocked.Exchange(ref heartbeat, null) is { } beat ? ("heartbeat", [beat])
                : Interlocked.Exchange(ref subjectsChanged, false) ? ("subjectsChanged", [])
                : postureOrder.TryDequeue(out var id) && postures.Remove(id, out var posture) ? ("posture", [posture])
                : null;
        }
    }

    private void Note(Action change)
    {
        lock (gate)
        {
            change();
        }

        wakeup.Set();
    }
}
