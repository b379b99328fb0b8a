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

    public void Send(AlertView alert)
    {
        lock (gate)
        {
            if (alerts.Count < MaxWaitingAlerts)
            {
                alerts.Enqueue(alert);
            }
            else
            {
                // It reloads the open alerts when it connects again.
                connection.Abort();
            }
        }

        wakeup.Set();
    }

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

    public void Send(Heartbeat beat)
    {
        lock (gate)
        {
            heartbeat = beat;
        }

        wakeup.Set();
    }

    public void SendSubjectsChanged()
    {
        lock (gate)
        {
            subjectsChanged = true;
        }

        wakeup.Set();
    }

    /// <summary>Takes the grant as it is now. Null signs the client out.</summary>
    public void Renew(Grant? renewed)
    {
        lock (gate)
        {
            if (renewed is null)
            {
                signedOut = true;
            }
            else if (!renewed.HasSameReachAs(Grant))
            {
                Grant = renewed;
                subjectsChanged = true;

                // They may be of people whom it no longer sees.
                postures.Clear();
                postureOrder.Clear();
            }
        }

        wakeup.Set();
    }

    public async Task RunAsync()
    {
        var closed = connection.ConnectionAborted;
        try
        {
            while (!signedOut)
            {
                await wakeup.WaitAsync(closed);
                while (TakeNext() is { } call)
                {
                    await proxy.SendCoreAsync(call.Method, call.Arguments, closed);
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

    private ClientCall? TakeNext()
    {
        lock (gate)
        {
            if (signedOut)
            {
                return null;
            }

            if (alerts.TryDequeue(out var alert))
            {
                return new ClientCall("alert", [alert]);
            }

            if (heartbeat is { } beat)
            {
                heartbeat = null;
                return new ClientCall("heartbeat", [beat]);
            }

            if (subjectsChanged)
            {
                subjectsChanged = false;
                return new ClientCall("subjectsChanged", []);
            }

            if (postureOrder.TryDequeue(out var id) && postures.Remove(id, out var posture))
            {
                return new ClientCall("posture", [posture]);
            }

            return null;
        }
    }

    private readonly record struct ClientCall(string Method, object[] Arguments);
}
