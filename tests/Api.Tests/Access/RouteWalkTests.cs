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
        "GET /health/live", "GET /health/ready", "GET /health/database", "GET /health/alerting",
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
        var ward = await host.WardAsync("North");
        var otherWard = await host.WardAsync("South");
        var ids = await FillAsync(host, ward, receiver);
        var callers = await CallersAsync(host, ward, otherWard);

        var routes = await RoutesAsync(host);
        Assert.Equal(Open.Order(), routes.Where(route => route.Roles is null).Select(route => $"{route.Method} {route.Path}").Order());
        var faults = new List<string>();
        foreach (var caller in callers)
        {
            foreach (var route in routes.Where(route => route.Roles is not null))
            {
                var body = route.Method is "GET" or "DELETE" ? null : "{}";
                var reply = await caller.Client.SendAsync(route.Method, AddressOf(route, ids), body);
                var leaks = caller.Outsider && NamesAnything(reply, route, ids);
                if (!IsRightStatus(reply.Status, caller, route) || leaks || !IsExplained(reply, route))
                {
                    var start = reply.Text[..Math.Min(200, reply.Text.Length)];
                    faults.Add($"{route.Method} {route.Path} answered {caller.Who} with {reply.Status}: {start}");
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

    private static async Task<Caller[]> CallersAsync(ApiHost host, string ward, string otherWard)
    {
        var phone = await host.Admin.CreateAsync($"subjects/{SubjectId}/phone", "{}");
        return
        [
            new("nobody", null, Outsider: true, new Visitor(host.Address)),
            new("a wrong key", null, Outsider: true, new Visitor(host.Address, "bsn_wrong")),
            new("a gateway", "gateway", Outsider: true, await host.KeyAsync("gateway")),
            new("a phone", "gateway", Outsider: true, new Visitor(host.Address, phone.Text("key"))),
            new("another organization", "admin", Outsider: true, await host.KeyAsync("admin", "Elsewhere")),
            new("another ward", "caregiver", Outsider: true, (await host.PersonAsync("south", "caregiver", otherWard)).Browser),
            new("a reader", "reader", Outsider: false, await host.KeyAsync("reader")),
            new("a caregiver", "caregiver", Outsider: false, (await host.PersonAsync("north", "caregiver", ward)).Browser),
            new("an administrator", "admin", Outsider: false, host.Admin),
        ];
    }

    private static string AddressOf(Route route, Dictionary<string, string> ids) =>
        Parameter().Replace(route.Path, parameter => parameter.Value switch
        {
            "{id}" => ids[route.Owner],
            "{version}" => "1",
            _ => $"{Guid.Empty}",
        });

    private static bool IsRightStatus(int status, Caller caller, Route route)
    {
        // Ingest knows keys only.
        var isPersonAtIngest = caller.Role == "caregiver" && Ingest.Contains(route.Path);
        if (caller.Role is null || isPersonAtIngest)
        {
            return status == 401;
        }

        if (!route.Roles!.Contains(caller.Role))
        {
            return status == 403;
        }

        if (caller.Outsider && route.Owner.Length > 0)
        {
            return status == 404;
        }

        if (route.Method == "GET" && Parameter().Count(route.Path) <= 1)
        {
            return status == 200;
        }

        return status is not (401 or 403 or >= 500);
    }

    private static bool NamesAnything(Reply reply, Route route, Dictionary<string, string> ids)
    {
        if (reply.Text.Contains(Name, StringComparison.Ordinal))
        {
            return true;
        }

        // An outsider's own audit log repeats the ids that they asked for.
        if (route.Path == "/api/v1/audit")
        {
            return false;
        }

        return ids.Where(id => id.Key != "wards").Any(id => reply.Text.Contains(id.Value, StringComparison.Ordinal));
    }

    private static bool IsExplained(Reply reply, Route route)
    {
        var cause = route.Path.StartsWith("/fhir", StringComparison.Ordinal) ? "issue" : "detail";
        return reply.Status < 400 || reply.Json[cause] is not null;
    }

    /// <summary>What destroys something comes last, and a subject's erasure last of all.</summary>
    private static async Task<List<Route>> RoutesAsync(ApiHost host)
    {
        var description = await new Visitor(host.Address).GetAsync("/openapi/v1.json");
        var routes =
            from path in description["paths"]!.AsObject()
            from operation in path.Value!.AsObject()
            let roles = operation.Value!["x-roles"] as JsonArray
            select new Route(operation.Key.ToUpperInvariant(), path.Key, roles?.GetValues<string>().ToArray());
        return
        [
            .. routes
                .OrderBy(route => route is { Method: "DELETE", Path: "/api/v1/session" })
                .ThenBy(route => route.Method == "DELETE")
                .ThenBy(route => route.Method != "GET")
                .ThenByDescending(route => route.Path.Length),
        ];
    }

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

    /// <param name="Role">Null without a valid credential.</param>
    /// <param name="Outsider">Whether the walked subject is hidden from them.</param>
    private sealed record Caller(string Who, string? Role, bool Outsider, Visitor Client);

    /// <param name="Roles">Null for a route that needs no credential.</param>
    private sealed record Route(string Method, string Path, string[]? Roles)
    {
        /// <summary>The word before the id in the path; empty when there is no id.</summary>
        public string Owner => Regex.Match(Path, @"(\w+)/\{id\}").Groups[1].Value;
    }
}
