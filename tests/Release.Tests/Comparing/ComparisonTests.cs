using System.Text.Json;
using System.Text.Json.Nodes;

namespace BsnCloud.Release.Tests.Comparing;

/// <summary>A comparison that finds nothing would pass every other test of this project.</summary>
public class ComparisonTests
{
    private const string Values = """{"items":[{"id":1,"at":"2026-12-22T12:00:00Z"},{"id":2,"g":[1.5,2]}],"next":null}""";

    private const string Help = """
        Usage:
          bsn admin backup <FILE> [options]

        Options:
          --data <DIR>  The folder.
                        [BSN_DATA]
          --replace     Put the old one aside.
        """;

    private const string Description = """
        {"paths":{"/wards":{"post":{"operationId":"Add",
          "parameters":[{"name":"limit","in":"query","schema":{"type":["integer","string"]}}],
          "requestBody":{"content":{"application/json":{"schema":{"properties":{"floor":{"type":"number"}}}}}},
          "responses":{"201":{"content":{"text/json":{"schema":{"items":{"$ref":"#/components/schemas/Ward"}}}}}}}}},
         "components":{"schemas":{"Ward":{"required":["name"],"properties":{"name":{"type":"string","format":"uuid"}}}}}}
        """;

    [Theory]
    [InlineData("\"next\":null", "\"next\":null,\"more\":1", false)]
    [InlineData("[{", "[{\"id\":3},{", false)]
    [InlineData("\"next\"", "\"cursor\"", true)]
    [InlineData("\"id\":2", "\"id\":3", true)]
    [InlineData("12:00:00Z", "12:00:01Z", true)]
    [InlineData("1.5,2", "1.5,2,3", true)]
    public void Values_may_only_be_added(string before, string after, bool isBreak)
    {
        var breaks = JsonValues.Breaks(JsonElement.Parse(Values), JsonElement.Parse(Values.Replace(before, after)), "");
        Assert.Equal(isBreak, breaks.Any());
    }

    [Theory]
    [InlineData("12:00:00Z", "13:00:00.5Z", false)]
    [InlineData("12:00:00Z", "12:00:00+00:00", true)]
    [InlineData("\"id\":1", "\"id\":\"1\"", true)]
    [InlineData("\"at\"", "\"when\"", true)]
    public void A_shape_keeps_its_fields_and_their_kinds(string before, string after, bool isBreak)
    {
        var breaks = JsonShapes.Breaks(JsonElement.Parse(Values), JsonElement.Parse(Values.Replace(before, after)), "");
        Assert.Equal(isBreak, breaks.Any());
    }

    [Theory]
    [InlineData("a,b,c\n1,2,3\n", false)]
    [InlineData("c,a,b\n3,1,2\n", true)]
    [InlineData("a,b\n1,25\n", true)]
    [InlineData("a,b\n", true)]
    public void Columns_may_only_be_added_at_the_end(string today, bool isBreak) =>
        Assert.Equal(isBreak, CsvValues.Breaks("a,b\n1,2\n", today, "").Any());

    [Theory]
    [InlineData("aside.", "aside.\n  --quiet  Say nothing.", false)]
    [InlineData("<FILE>", "<FILE> [<MORE>]", false)]
    [InlineData("<FILE>", "<FILE> <MORE>", true)]
    [InlineData("admin backup", "admin [command]", true)]
    [InlineData("--data", "--folder", true)]
    [InlineData("--replace ", "--replace <HOW> ", true)]
    [InlineData("<DIR>", "<DIR> (REQUIRED)", true)]
    [InlineData("BSN_DATA", "BSN_FOLDER", true)]
    public void A_command_takes_all_that_it_took_and_needs_no_more(string before, string after, bool isBreak)
    {
        var breaks = new CommandHelp(Help).Breaks(new CommandHelp(Help.Replace(before, after)), "admin backup");
        Assert.Equal(isBreak, breaks.Any());
    }

    [Theory]
    [InlineData("Ward", "WardView", false)]
    [InlineData("\"number\"", "[\"number\",\"null\"]", false)]
    [InlineData("/wards", "/units", true)]
    [InlineData("Add", "Create", true)]
    [InlineData("limit", "count", true)]
    [InlineData("\"in\"", "\"required\":true,\"in\"", true)]
    [InlineData("[\"integer\",\"string\"]", "\"integer\"", true)]
    [InlineData("\"requestBody\":{", "\"requestBody\":{\"required\":true,", true)]
    [InlineData("{\"properties\":{\"floor\"", "{\"required\":[\"floor\"],\"properties\":{\"floor\"", true)]
    [InlineData("floor", "storey", true)]
    [InlineData("201", "200", true)]
    [InlineData("text/json", "text/csv", true)]
    [InlineData("\"name\":{", "\"title\":{", true)]
    [InlineData("\"type\":\"string\"", "\"type\":[\"string\",\"null\"]", true)]
    [InlineData("[\"name\"]", "[]", true)]
    [InlineData("uuid", "date", true)]
    public void A_route_takes_all_that_it_took_and_gives_all_that_it_gave(string before, string after, bool isBreak)
    {
        var breaks = OpenApiComparison.Breaks(JsonNode.Parse(Description)!, JsonNode.Parse(Description.Replace(before, after))!);
        Assert.Equal(isBreak, breaks.Count > 0);
    }
}
