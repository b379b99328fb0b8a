using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;

namespace BsnCloud.Tests.Support.Api;

public sealed record Reply(int Status, string Text, HttpResponseMessage Message)
{
    public JsonNode Json => JsonNode.Parse(Text)!;

    public string Detail => Json.Text("detail");

    public JsonNode Expect(int status)
    {
        Assert.True(
            Status == status,
            $"{Message.RequestMessage!.Method} {Message.RequestMessage.RequestUri} answered {Status}, not {status}: {Text}");
        return Text.Length == 0 ? new JsonObject() : Json;
    }
}

/// <summary>One caller: a key, a browser with its cookies, or nobody. A path without a leading slash lies under /api/v1.</summary>
public sealed class Visitor(Uri server, string? key = null)
{
    private static readonly HttpClient Http =
        new(new SocketsHttpHandler { UseCookies = false, AllowAutoRedirect = false, UseProxy = false });

    public Uri Server { get; set; } = server;

    public string? Key => key;

    public CookieContainer Cookies { get; } = new();

    public Dictionary<string, string> Headers { get; } = [];

    /// <param name="body">An object, or JSON as text.</param>
    public async Task<Reply> SendAsync(string method, string path, object? body = null)
    {
        var address = new Uri(new Uri(Server, "/api/v1/"), path);
        using var request = new HttpRequestMessage(new HttpMethod(method), address)
        {
            Content = body switch
            {
                null => null,
                string json => new StringContent(json, Encoding.UTF8, "application/json"),
                _ => JsonContent.Create(body),
            },
        };
        request.Headers.Authorization = key is null ? null : new("Bearer", key);
        foreach (var (name, value) in Headers.Append(new("Cookie", Cookies.GetCookieHeader(address)))
            .Where(header => header.Value.Length > 0))
        {
            request.Headers.Add(name, value);
        }

        var response = await Http.SendAsync(request);
        foreach (var cookie in response.Headers.TryGetValues("Set-Cookie", out var cookies) ? cookies : [])
        {
            Cookies.SetCookies(address, cookie);
        }

        return new Reply((int)response.StatusCode, await response.Content.ReadAsStringAsync(), response);
    }

    public Task<Reply> TryGetAsync(string path) => SendAsync("GET", path);

    public async Task<JsonNode> GetAsync(string path) => (await TryGetAsync(path)).Expect(200);

    public async Task<List<JsonNode>> ItemsAsync(string path) => (await GetAsync(path)).List("items");

    /// <summary>Follows <c>next</c> to the end. The path must have a query.</summary>
    public async Task<List<JsonNode>> AllPagesAsync(string path)
    {
        var items = new List<JsonNode>();
        for (var cursor = ""; cursor is not null;)
        {
            var page = await GetAsync($"{path}&cursor={cursor}");
            items.AddRange(page.List("items"));
            cursor = (string?)page["next"];
        }

        return items;
    }

    public async Task<JsonNode> CreateAsync(string path, object body) => (await SendAsync("POST", path, body)).Expect(201);

    public async Task<JsonNode> PostAsync(string path, object? body = null) => (await SendAsync("POST", path, body)).Expect(200);

    public async Task<JsonNode> PatchAsync(string path, object body) => (await SendAsync("PATCH", path, body)).Expect(200);

    public async Task DeleteAsync(string path) => (await SendAsync("DELETE", path)).Expect(204);

    public async Task<Reply> SignInAsync(string email, string password = Seed.Password)
    {
        var reply = await SendAsync("POST", "session", new { email, password });
        if (reply.Status == 200)
        {
            Headers["X-CSRF-Token"] = reply.Json.Text("csrfToken");
        }

        return reply;
    }
}

public static class JsonNodeReading
{
    public static string Text(this JsonNode? node, string name) => (string)node![name]!;

    public static double Number(this JsonNode? node, string name) => (double)node![name]!;

    public static long TimeMs(this JsonNode? node, string name) => ((DateTimeOffset)node![name]!).ToUnixTimeMilliseconds();

    public static List<JsonNode> List(this JsonNode? node, string name) => [.. node![name]!.AsArray().Select(item => item!)];
}
