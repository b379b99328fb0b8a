using BsnCloud.Domain;
using BsnCloud.Gateway.Running;
using BsnCloud.Gateway.Tests.Fixtures;

namespace BsnCloud.Gateway.Tests.Running;

public class SettingsFileTests : Scratch
{
    private const string Server = """ "server":"http://127.0.0.1:1","key":"secret","spool":"spool" """;

    [Fact]
    public void Paths_are_relative_to_the_file_and_comments_are_allowed()
    {
        var settings = SettingsFile.Read(Write(
            "g.json",
            "\ufeff{ // ward 3\n \"keyFile\": \"key\", \"inputs\": [{\"serial\": \"COM3\", \"nodeIds\": {\"4\": \"waist\"}},] }"));
        Assert.Equal(Path.Combine(Folder, "key"), settings.KeyFile);
        Assert.Equal((115_200, "waist"), (settings.Inputs[0].Baud, settings.Inputs[0].NodeIds![4]));
    }

    [Theory]
    [InlineData("{\n\"sever\":1}", "line 2, at $.sever: there is no such setting")]
    [InlineData("""{"server":nope,"key":"secret"}""", "this is not valid JSON")]
    [InlineData("""{"inputs":null}""", "at $.inputs: the value is of the wrong kind")]
    [InlineData("""{"inputs":[{"baud":"fast"}]}""", "at $.inputs[0].baud: the value is of the wrong kind")]
    [InlineData("""{"inputs":[null]}""", "null stands where an object is needed")]
    [InlineData("""{"subjects":[{}]}""", "a setting is missing: 'id'")]
    [InlineData("""{"server":"ftp://x","key":"secret"}""", "The server must be an address like")]
    [InlineData("""{"server":"http://127.0.0.1:1"}""", "Give the key")]
    [InlineData("{" + Server + ""","inputs":[{"stdin":true,"serial":"a"}]}""", "exactly one of")]
    [InlineData("{" + Server + ""","inputs":[{"stdin":true},{"stdin":true}]}""", "Two inputs read standard input")]
    [InlineData("{" + Server + ""","inputs":[{"stdin":true,"format":"wimoca-body"}]}""", "needs a subject")]
    [InlineData("{" + Server + ""","inputs":[{"stdin":true,"unit":"furlong"}]}""", "'furlong' is not a unit")]
    [InlineData("{" + Server + ""","subjects":[{"id":"a"},{"id":"a"}]}""", "listed twice")]
    [InlineData("{" + Server + ""","subjects":[{"id":"a","decoder":"best"}]}""", "'best' is not a decoder")]
    [InlineData("{" + Server + ""","ca":"g.json"}""", "holds no certificate")]
    public async Task A_mistake_is_named_without_the_key(string text, string cause)
    {
        var failure = await Assert.ThrowsAsync<InputException>(
            () => GatewayRun.StartAsync(SettingsFile.Read(Write("g.json", text)), TextWriter.Null, this, TimeProvider.System));
        Assert.Contains(cause, failure.Message);
        Assert.DoesNotContain("secret", failure.Message);
    }
}
