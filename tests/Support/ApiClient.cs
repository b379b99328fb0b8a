using System.Net.Http.Json;
using System.Text.Json;
using BsnCloud.Domain.Frames;

namespace BsnCloud.Tests.Support;

/// <summary>The REST API as a program with a key sees it. Every call but those on <see cref="Http"/> must succeed.</summary>
public sealed class ApiClient(string url, string key) : IDisposable
{
    public HttpClient Http { get; } = new() { BaseAddress = new Uri(url), DefaultRequestHeaders = { Authorization = new("Bearer", key) } };

    public string Key => key;

    /// <param name="path">Under <c>/api/v1/</c>.</param>
    public async Task<JsonElement> SendAsync(HttpMethod method, string path, object? body = null)
    {
        using var request = new HttpRequestMessage(
            method, "/api/v1/" + path)
        { Content = body as HttpContent ?? (body is null ? null : JsonContent.Create(body)) };
        using var response = await Http.SendAsync(request);
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, $"{method} {path}: {(int)response.StatusCode} {text}");
        return text.Length == 0 ? default : JsonElement.Parse(text);
    }

    public Task<JsonElement> GetAsync(string path) => SendAsync(HttpMethod.Get, path);

    public Task<JsonElement> PostAsync(string path, object? body = null) => SendAsync(HttpMethod.Post, path, body);

    public Task<JsonElement> PatchAsync(string path, object body) => SendAsync(HttpMethod.Patch, path, body);

    /// <summary>Every page of a list.</summary>
    public async Task<List<JsonElement>> ListAsync(string path)
    {
        var items = new List<JsonElement>();
        var next = (string?)null;
        do
        {
            var page = await GetAsync(next is null ? path : $"{path}{(path.Contains('?') ? '&' : '?')}cursor={next}");
            items.AddRange(page.GetProperty("items").EnumerateArray());
            next = page.Text("next");
        }
        while (next is not null);
        return items;
    }

    public Task<JsonElement> AddSubjectAsync(string id, string? name = null, string timeZone = "UTC") =>
        PostAsync("subjects", new { id, name = name ?? $"Person {id}", timeZone });

    /// <summary>Sends one payload, and returns its receipt.</summary>
    public Task<JsonElement> SendFramesAsync(params IEnumerable<Frame> frames) =>
        PostAsync("frames", new ByteArrayContent(BinaryFrames.Write([.. frames])));

    public Task<List<JsonElement>> AlertsAsync(string subject, string kind = "fall") =>
        ListAsync($"alerts?subject={Uri.EscapeDataString(subject)}&kind={kind}");

    public void Dispose() => Http.Dispose();
}

public static class JsonReading
{
    public static string? Text(this JsonElement element, string property) => element.GetProperty(property).GetString();

    public static long UnixMs(this JsonElement element, string property) =>
        element.GetProperty(property).GetDateTimeOffset().ToUnixTimeMilliseconds();
}
