using System.Text;
using BsnCloud.Domain.Frames;
using static BsnCloud.Domain.Tests.Frames.AnyFrame;

namespace BsnCloud.Domain.Tests.Frames;

/// <summary>What C and Python send for JSON.</summary>
public sealed class PrintedJsonTests
{
    [Theory]
    [InlineData("\0")]
    [InlineData("\r\n\0")]
    [InlineData("\0\n")]
    [InlineData("\0\0\0\0\0")]
    public void Field_case_51_a_trailing_NUL_is_ignored(string end)
    {
        Assert.NotNull(Assert.Single(Read(Payload("0") + end)).Frame);
        Assert.NotNull(Assert.Single(FramePayload.Read([0xff, 0xfe, .. Encoding.Unicode.GetBytes(Payload("0") + end)])).Frame);
    }

    [Fact]
    public void What_follows_a_NUL_is_not_dropped_in_silence() =>
        Assert.Throws<InputException>(() => Read($"{Payload("0")}\0{Payload("1")}\0"));

    [Theory]
    [InlineData("NaN")]
    [InlineData("nan")]
    [InlineData("-nan")]
    [InlineData("+NAN")]
    [InlineData("   nan\n")]
    [InlineData("-nan(ind)")]
    [InlineData("nan(0x7fc00000)")]
    [InlineData("-1.#IND00")]
    [InlineData("1.#QNAN0")]
    [InlineData("inf")]
    [InlineData("-Infinity")]
    public void Field_case_51_a_value_that_is_no_number_is_a_missing_sample(string value)
    {
        var node = Assert.Single(Read(Payload(value) + '\0')).Frame!.Nodes[0];

        Assert.Equal([Sample.Missing, 500, Sample.Missing], node.Acceleration!.X);
        Assert.Null(node.Battery);
    }

    [Theory]
    [InlineData("NaN", "NaN")]
    [InlineData("[nan, inf]", "[nan, inf]")]
    [InlineData("""a\",nan,\"b""", """a",nan,"b""")]
    [InlineData("""nan\\""", """nan\""")]
    public void Field_case_51_text_in_quotes_stays_as_it_is(string written, string subject) =>
        Assert.Equal(subject, Assert.Single(Read(Payload("nan", written))).Frame!.Subject);

    [Theory]
    [InlineData("nano")]
    [InlineData("1nan")]
    [InlineData("nan nan")]
    [InlineData("--nan")]
    [InlineData("nan(")]
    public void Other_words_are_not_JSON(string value) => Assert.Throws<InputException>(() => Read(Payload(value)));

    [Fact]
    public void A_fault_after_a_nan_is_found_where_it_is() =>
        Assert.Contains("column 25", Assert.Throws<InputException>(() => Read("""{"other":[nan,-Infinity ;]}""")).Message);

    private static string Payload(string value, string subject = "a") => $$"""
        {"frames":[{"subject":"{{subject}}","start":1000,"rateHz":50,
          "nodes":[{"node":"n","x":[{{value}},0.5,{{value}}],"y":[0,0,0],"z":[1,1,1],"battery":{{value}}}]}]}
        """;
}
