using System.Collections.Concurrent;

namespace BsnCloud.Browser.Tests.Support;

/// <summary>Sits between a screen and the service. Cut, it drops everything and closes nothing, as a dead Wi-Fi link does.</summary>
public sealed class Wire
{
    public bool IsCut { get; set; }

    public Func<string, string> Change { get; set; } = message => message;

    /// <summary>What the hub has said to the screen.</summary>
    public ConcurrentQueue<string> Heard { get; } = [];

    public static async Task<Wire> TapAsync(Screen screen)
    {
        var wire = new Wire();
        await screen.Page.RouteAsync("**/{api,hubs}/**", wire.PassAsync);
        await screen.Page.RouteWebSocketAsync("**/hubs/live", socket =>
        {
            if (!wire.IsCut)
            {
                socket.ConnectToServer().OnMessage(frame => wire.Pass(frame.Text!, socket));
            }
        });
        return wire;
    }

    private Task PassAsync(IRoute request)
    {
        if (IsCut)
        {
            return request.AbortAsync();
        }

        return request.ContinueAsync();
    }

    private void Pass(string message, IWebSocketRoute socket)
    {
        if (!IsCut)
        {
            Heard.Enqueue(message);
            socket.Send(Change(message));
        }
    }
}
