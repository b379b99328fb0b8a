using System.Net;
using BsnCloud.Domain;

namespace BsnCloud.Simulation.Load;

internal sealed class HttpConnection(Uri server, string key) : IGatewayConnection
{
    private readonly HttpMessageInvoker http = new(new SocketsHttpHandler { UseProxy = false, UseCookies = false });
    private readonly Uri frames = new(server, "/api/v1/frames");
    private readonly string authorization = $"Bearer {key}";

    public async Task<bool> SendAsync(ReadOnlyMemory<byte> payload, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, frames) { Content = new ReadOnlyMemoryContent(payload) };
        request.Headers.TryAddWithoutValidation("Authorization", authorization);
        using var response = await http.SendAsync(request, cancellation);
        var answer = await response.Content.ReadAsStringAsync(cancellation);
        if (response.StatusCode is HttpStatusCode.TooManyRequests or HttpStatusCode.ServiceUnavailable)
        {
            return false;
        }

        if (!answer.Contains("\"rejected\":[]", StringComparison.Ordinal))
        {
            throw new InputException($"The service did not take the frames: {answer}");
        }

        return true;
    }

    public void Dispose() => http.Dispose();
}
