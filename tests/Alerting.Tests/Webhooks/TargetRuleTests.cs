using System.Net;
using BsnCloud.Alerting.Webhooks;
using BsnCloud.Domain;
using BsnCloud.Domain.Access;

namespace BsnCloud.Alerting.Tests.Webhooks;

/// <summary>The rule alone: nothing here opens a connection or looks a name up.</summary>
public sealed class TargetRuleTests
{
    [Theory]
    [InlineData("https://127.0.0.1/")]
    [InlineData("https://2130706433/")]
    [InlineData("https://0x7f.1/")]
    [InlineData("https://LOCALHOST./")]
    [InlineData("https://0.0.0.0/")]
    [InlineData("https://10.1.2.3/")]
    [InlineData("https://172.31.0.1/")]
    [InlineData("https://192.168.1.1/")]
    [InlineData("https://100.64.0.1/")]
    [InlineData("https://169.254.1.1/")]
    [InlineData("https://[::1]/")]
    [InlineData("https://[fe80::1]/")]
    [InlineData("https://[fd00::1]/")]
    [InlineData("https://[::ffff:10.0.0.1]/")]
    [InlineData("https://[64:ff9b::a00:1]/")]
    [InlineData("https://[2002:a00:1::]/")]
    [InlineData("http://pager.example/")]
    [InlineData("https://user:secret@pager.example/")]
    [InlineData("ftp://pager.example/")]
    [InlineData("/hook")]
    public void The_rule_refuses(string url) => Assert.Throws<InputException>(() => new TargetRule([]).Require(url));

    [Fact]
    public void The_rule_takes_public_addresses_over_https_and_the_networks_that_the_operator_names()
    {
        var rule = new TargetRule(Networks.Parse("10.1.0.0/16, fd00::1", "setting"));

        Assert.Null(rule.Refusal(IPAddress.Parse("172.32.0.1"), https: true));
        Assert.Null(rule.Refusal(IPAddress.Parse("2a00::1"), https: true));
        Assert.Null(rule.Refusal(IPAddress.Parse("10.1.2.3"), https: false));
        Assert.Null(rule.Refusal(IPAddress.Parse("fd00::1"), https: false));
        Assert.NotNull(rule.Refusal(IPAddress.Parse("172.32.0.1"), https: false));
        Assert.NotNull(rule.Refusal(IPAddress.Parse("10.2.0.1"), https: true));
    }
}
