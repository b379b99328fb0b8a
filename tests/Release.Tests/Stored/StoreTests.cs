using System.Net;
using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Text;
using BsnCloud.Release.Tests.Comparing;
using BsnCloud.Tests.Support.Api;

namespace BsnCloud.Release.Tests.Stored;

public class StoreTests
{
    [Theory]
    [ClassData<EveryStore>]
    public async Task A_store_gives_the_answers_that_it_gave_and_carries_on(string version, Origin origin)
    {
        await using var store = await OldStore.CopyAsync(version, origin);
        await using var service = await store.ServeAsync();
        var record = store.Record;

        var breaks = new List<string>();
        foreach (var answer in record.Answers)
        {
            breaks.AddRange(await answer.BreaksAsync(service.Url, record.Keys[answer.Key]));
        }

        Assert.NotEmpty(record.Answers);
        Breaks.AssertNone(breaks);
        await AssertKeysKeepTheirRightsAsync(service, record.Keys);
        await AssertCaregiverGetsInAsync(service, record.Caregiver);

        using var admin = new ApiClient(service.Url, record.Keys["admin"]);
        await AssertWebhookSignsWithItsSecretAsync(admin, record.Webhook);
        await admin.AddSubjectAsync("newcomer");
    }

    private static async Task AssertKeysKeepTheirRightsAsync(TestService service, Dictionary<string, string> keys)
    {
        using var gateway = new ApiClient(service.Url, keys["gateway"]);
        using var phone = new ApiClient(service.Url, keys["phone"]);
        using var reader = new ApiClient(service.Url, keys["reader"]);
        using var revoked = new ApiClient(service.Url, keys["revoked"]);
        using var stranger = new ApiClient(service.Url, keys["falls"]);

        Assert.Equal(1, await AcceptedAsync(gateway, "birch"));
        Assert.Equal(1, await AcceptedAsync(phone, "elm"));
        Assert.Equal(0, await AcceptedAsync(phone, "alder"));
        Assert.Equal(HttpStatusCode.Forbidden, await StatusAsync(gateway, "subjects"));
        Assert.Equal(HttpStatusCode.Forbidden, await StatusAsync(reader, "keys"));
        Assert.Equal(HttpStatusCode.Unauthorized, await StatusAsync(revoked, "subjects"));
        Assert.Equal(HttpStatusCode.NotFound, await StatusAsync(stranger, "subjects/alder"));
    }

    private static async Task AssertCaregiverGetsInAsync(TestService service, SignedInCaregiver caregiver)
    {
        using var signedIn = new HttpClient(new HttpClientHandler { UseCookies = false });
        signedIn.DefaultRequestHeaders.Add("Cookie", caregiver.Cookie);
        using var ownWard = await signedIn.GetAsync($"{service.Url}/api/v1/subjects/alder");
        using var administration = await signedIn.GetAsync($"{service.Url}/api/v1/keys");
        Assert.Equal(HttpStatusCode.OK, ownWard.StatusCode);
        Assert.Equal(HttpStatusCode.Forbidden, administration.StatusCode);

        using var browser = new HttpClient();
        using var signIn = await browser.PostAsJsonAsync($"{service.Url}/api/v1/session", new { caregiver.Email, caregiver.Password });
        Assert.Equal(HttpStatusCode.OK, signIn.StatusCode);
    }

    private static async Task AssertWebhookSignsWithItsSecretAsync(ApiClient admin, StoredWebhook webhook)
    {
        await using var pager = await Receiver.StartAsync();
        await admin.PatchAsync($"webhooks/{webhook.Id}", new { url = pager.Url, enabled = true });
        await admin.PostAsync($"webhooks/{webhook.Id}/test");

        var message = pager.Messages.First();
        var signed = Encoding.UTF8.GetBytes($"{message.Headers["webhook-id"]}.{message.Headers["webhook-timestamp"]}.{message.Body}");
        var secret = Convert.FromBase64String(webhook.Secret["whsec_".Length..]);
        Assert.Equal($"v1,{Convert.ToBase64String(HMACSHA256.HashData(secret, signed))}", message.Headers["webhook-signature"]);
    }

    private static async Task<int> AcceptedAsync(ApiClient client, string subject)
    {
        var clock = await client.PostAsync("gateway/health", new { });
        var node = new { node = "waist", x = new[] { 0 }, y = new[] { 0 }, z = new[] { 1 } };
        var frame = new { subject, start = clock.GetProperty("serverTime"), rateHz = 50, nodes = new[] { node } };
        var receipt = await client.PostAsync("frames", new { frames = new[] { frame } });
        return receipt.GetProperty("accepted").GetInt32();
    }

    private static async Task<HttpStatusCode> StatusAsync(ApiClient client, string path)
    {
        using var response = await client.Http.GetAsync($"/api/v1/{path}");
        return response.StatusCode;
    }
}
