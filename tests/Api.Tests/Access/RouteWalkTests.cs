using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using BsnCloud.Tests.Support.Api;
using Microsoft.AspNetCore.Routing;

namespace BsnCloud.Api.Tests.Access;

/// <summary>Calls every route in the OpenAPI description with every credential, so that a new one is covered as it appears.</summary>
public sealed partial class RouteWalkTests
{
    private const string Name = "Walter Walked";
    private const string SubjectId = "walked-1";

    // The only routes that need no credential, and the only ones outside the subjects' own that are not for administrators alone.
    private static readonly string[] Open =
    [
        "GET /api/v1/session", "POST /api/v1/session", "GET /api/v1/session/oidc", "POST /api/v1/setup", "GET /fhir/metadata",
        "GET /health/live", "GET /health/ready", "GET /health/database",
    ];

    private static readonly string[] Ingest = ["/api/v1/frames", "/api/v1/gateway/health"];

    private static readonly string[] Shared =
        ["/api/v1/subjects", "/api/v1/alerts", "/api/v1/session", "/api/v1/decoders", "/api/v1/wards", "/fhir"];

    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.Timescale)]
    public async Task Each_route_serves_only_its_roles_and_hides_other_organizations_and_wards(Store store)
    {
        await using var host = await ApiHost.StartWholeAsync(store, "Webhooks:AllowedNetworks=127.0.0.1");
        await using var receiver = await Receiver.StartAsync();
        var (ward, otherWard) = (await host.WardAsync("North"), await host.WardAsync("South"));
        var ids = await FillAsync(host, ward, receiver);
        (string Who, string? Role, bool Outsider, Visitor Client)[] callers =
        [
            ("nobody", null, true, new Visitor(host.Address)),
            ("a wrong key", null, true, new Visitor(host.Address, "bsn_wrong")),
            ("a gateway", "gateway", true, await host.KeyAsync("gateway")),
            ("a phone", "gateway", true, new Visitor(host.Address,
                (await host.Admin.CreateAsync($"subjects/{SubjectId}/phone", "{}")).Text("key"))),
            ("another organization", "admin", true, await host.KeyAsync("admin", "Elsewhere")),
            ("another ward", "caregiver", true, (await host.PersonAsync("south", "caregiver", otherWard)).Browser),
            ("a reader", "reader", false, await host.KeyAsync("reader")),
            ("a caregiver", "caregiver", false, (await host.PersonAsync("north", "caregiver", ward)).Browser),
            ("an administrator", "admin", false, host.Admin),
        ];

        var routes = await RoutesAsync(host);
        Assert.Equal(Open.Order(), routes.Where(route => route.Roles is null).Select(route => $"{route.Method} {route.Path}").Order());
        var faults = new List<string>();
        foreach (var (who, role, outsider, client) in callers)
        {
            foreach (var (method, path, roles) in routes.Where(route => route.Roles is not null))
            {
                var owner = Regex.Match(path, @"(\w+)/\{id\}").Groups[1].Value;
                var address = Parameter().Replace(path, parameter => parameter.Value switch
                {
                    "{id}" => ids[owner],
                    "{version}" => "1",
                    _ => $"{Guid.Empty}",
                });
                var reply = await client.SendAsync(method, address, method is "GET" or "DELETE" ? null : "{}");
                var right = role is null ? reply.Status == 401
                    : role == "caregiver" && Ingest.Contains(path) ? reply.Status == 401 // Ingest knows keys only.
                    : !roles!.Contains(role) ? reply.Status == 403
                    : outsider && owner.Length > 0 ? reply.Status == 404
                    : method == "GET" && Parameter().Count(path) <= 1 ? reply.Status == 200
                    : reply.Status is not (401 or 403 or >= 500);

                // An outsider's own audit log repeats the ids that they asked for.
                var leaks = outsider && (reply.Text.Contains(Name, StringComparison.Ordinal)
                    || (path != "/api/v1/audit" && ids.Where(id => id.Key != "wards")
                        .Any(id => reply.Text.Contains(id.Value, StringComparison.Ordinal))));
                var explained =
                    reply.Status < 400 || reply.Json[path.StartsWith("/fhir", StringComparison.Ordinal) ? "issue" : "detail"] is not null;
                if (!right || leaks || !explained)
                {
                    faults.Add($"{method} {path} answered {who} with {reply.Status}: {reply.Text[..Math.Min(200, reply.Text.Length)]}");
                }
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Fact]
    public async Task No_route_is_missing_from_the_description_or_grants_more_than_its_kind_should()
    {
        await using var host = await ApiHost.StartWholeAsync();
        var routes = await RoutesAsync(host);

        var mapped = host.Get<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
            .Select(endpoint => Regex.Replace(endpoint.RoutePattern.RawText!, @":\w+\}", "}").TrimEnd('/'))
            .Where(path => path.StartsWith("/api/v1/", StringComparison.Ordinal) || path.StartsWith("/fhir/", StringComparison.Ordinal));
        Assert.Empty(mapped.Except(routes.Select(route => route.Path)));
        Assert.All(routes.Where(route => route.Roles is not null && !Ingest.Contains(route.Path)), route =>
        {
            Assert.DoesNotContain("gateway", route.Roles!);
            Assert.True(route.Method == "GET" || !route.Roles!.Contains("reader"), $"A reader may {route.Method} {route.Path}.");
            Assert.True(route.Roles is ["admin"] || Shared.Any(route.Path.StartsWith), $"{route.Path} is not for administrators alone.");
        });
    }

    [Fact]
    public async Task The_hub_takes_the_roles_that_may_read()
    {
        await using var host = await ApiHost.StartAsync();
        var caregiver = (await host.PersonAsync("nurse", "caregiver")).Browser;
        (Visitor Client, int Status)[] callers =
        [
            (new(host.Address), 401), (new(host.Address, "bsn_wrong"), 401), (await host.KeyAsync("gateway"), 403),
            (await host.KeyAsync("reader"), 200), (caregiver, 200), (host.Admin, 200),
        ];
        foreach (var (client, status) in callers)
        {
            (await client.SendAsync("POST", "/hubs/live/negotiate?negotiateVersion=1")).Expect(status);
        }

        caregiver.Headers["Origin"] = "https://elsewhere.example";
        (await caregiver.SendAsync("POST", "/hubs/live/negotiate?negotiateVersion=1")).Expect(403);
        (await new Visitor(host.Address).TryGetAsync($"subjects?access_token={host.Admin.Key}")).Expect(401);
    }

    /// <summary>What destroys something comes last, and a subject's erasure last of all.</summary>
    private static async Task<List<(string Method, string Path, string[]? Roles)>> RoutesAsync(ApiHost host) =>
    [
        .. from path in (await new Visitor(host.Address).GetAsync("/openapi/v1.json"))["paths"]!.AsObject()
           from operation in path.Value!.AsObject()
           orderby operation.Key == "delete" && path.Key == "/api/v1/session", operation.Key == "delete", operation.Key != "get",
               path.Key.Length descending
           select (operation.Key.ToUpperInvariant(), path.Key, (operation.Value!["x-roles"] as JsonArray)?.GetValues<string>().ToArray()),
    ];

    /// <summary>One of each thing, by the word that stands before its id in a path.</summary>
    private static async Task<Dictionary<string, string>> FillAsync(ApiHost host, string ward, Receiver receiver)
    {
        var subject = await host.SubjectAsync(SubjectId, ward, name: Name);
        await host.Admin.PatchAsync($"subjects/{SubjectId}", new { nodes = new[] { new { node = "n1", placement = "chest" } } });
        await host.PosturesAsync(subject, host.NowMs - Seed.Hour, ("sitting", Seed.Minute));
        await host.FramesAsync(subject, Seed.FrameOf("n1", host.NowMs - 5000, 50, _ => (0, 0, 1000)));
        var ids = new Dictionary<string, string>
        {
            ["subjects"] = SubjectId,
            ["wards"] = ward,
            ["alerts"] = $"{(await host.FallAsync(subject)).Id}",
            ["users"] = (await host.PersonAsync("spare", "caregiver")).Id,
            ["keys"] = (await host.Admin.CreateAsync("keys", new { name = "spare", role = "gateway" })).Text("id"),
            ["webhooks"] = (await host.Admin.CreateAsync("webhooks", new { url = receiver.Url })).Text("id"),
        };
        foreach (var type in new[] { "Patient", "Device", "Observation" })
        {
            ids[type] = (await host.Admin.GetAsync($"/fhir/{type}")).List("entry")[0]["resource"].Text("id");
        }

        return ids;
    }

    [GeneratedRegex(@"\{\w+\}")]
    private static partial Regex Parameter();
}
