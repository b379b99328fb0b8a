namespace BsnCloud.Tests.Support;

public static class GatewayStatus
{
    /// <summary>Waits until some gateway's last rejection holds these words.</summary>
    public static Task LastRejectionAsync(this TestService service, string words) => Eventually.GetAsync(
        () => service.Admin.ListAsync("gateways"),
        gateways => gateways.Exists(gateway => gateway.Text("lastRejection")?.Contains(words) == true));
}
