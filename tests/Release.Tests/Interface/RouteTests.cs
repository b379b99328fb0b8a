using System.Net.Http.Json;
using System.Text.Json.Nodes;
using BsnCloud.Release.Tests.Comparing;

namespace BsnCloud.Release.Tests.Interface;

public class RouteTests
{
    [Theory]
    [ClassData<EveryRelease>]
    public async Task Every_route_parameter_and_field_is_still_described(string version)
    {
        await using var service = await TestService.StartAsync();

        var today = await service.Admin.Http.GetFromJsonAsync<JsonNode>("/openapi/v1.json");

        Assert.NotNull(today);
        Breaks.AssertNone(OpenApiComparison.Breaks(new Fixtures(version).Read<JsonNode>("openapi.json.gz"), today));
    }
}
