using k8s;
using k8s.Models;
using YamlDotNet.Serialization;

namespace BsnCloud.Deploy.Tests;

public class KubernetesTests
{
    private static readonly string Folder = Path.Combine(Repository.Root, "deploy", "k8s");
    private static readonly dynamic Kustomization = new Deserializer()
        .Deserialize<object>(File.ReadAllText(Path.Combine(Folder, "kustomization.yaml")));

    /// <summary>Strict reading refuses any field that the API's types lack.</summary>
    private static readonly List<object> Objects =
        [.. ((List<object>)Kustomization["resources"])
            .SelectMany(file => KubernetesYaml.LoadAllFromString(File.ReadAllText(Path.Combine(Folder, (string)file)), strict: true))];

    private static IEnumerable<V1Deployment> Deployments => Objects.OfType<V1Deployment>();

    [Fact]
    public void A_misspelt_field_would_be_noticed() =>
        Assert.ThrowsAny<Exception>(
            () => KubernetesYaml.LoadAllFromString("apiVersion: apps/v1\nkind: Deployment\nspec: { replica: 2 }", strict: true));

    [Fact]
    public void Each_role_is_guarded_sized_and_scaled()
    {
        Assert.Equal(["bsn-api", "bsn-inference", "bsn-ingest"], Deployments.Select(deployment => deployment.Name()).Order());
        Assert.All(Deployments, deployment =>
        {
            var pod = deployment.Spec.Template.Spec;
            var labels = deployment.Spec.Template.Metadata.Labels;
            var container = Assert.Single(pod.Containers);
            Assert.Equal(labels, deployment.Spec.Selector.MatchLabels);
            Assert.Equal(Dockerfile.All("USER").Single().Split(':')[0], $"{pod.SecurityContext.RunAsUser}");
            Assert.Equal(["cpu", "memory"], container.Resources.Requests.Keys.Order());
            Assert.Equal(pod.Volumes.Select(volume => volume.Name), container.VolumeMounts.Select(mount => mount.Name));
            Assert.All(container.Env.Where(variable => variable.Name is "BSN_DATABASE" or "BSN_BUS"), variable => Assert.NotNull(
                variable.ValueFrom.SecretKeyRef));
            Assert.Single(Objects.OfType<V1PodDisruptionBudget>(), budget => budget.Spec.Selector.MatchLabels.SequenceEqual(labels));
            var scaler = Assert.Single(
                Objects.OfType<V2HorizontalPodAutoscaler>(), scaler => scaler.Spec.ScaleTargetRef.Name == deployment.Name());
            Assert.InRange(scaler.Spec.MaxReplicas, 2, Domain.Journal.Partitions.Count);
        });
    }

    [Fact]
    public async Task The_ingress_and_the_services_lead_to_ports_and_routes_that_exist()
    {
        var services = Objects.OfType<V1Service>().ToDictionary(service => service.Name());
        Assert.All(services.Values, service => Assert.Subset(
            Deployments.Single(deployment => deployment.Spec.Template.Metadata.Labels.SequenceEqual(service.Spec.Selector))
                .Spec.Template.Spec.Containers[0].Ports.Select(port => port.Name).ToHashSet(),
            service.Spec.Ports.Select(port => port.TargetPort.Value).ToHashSet()));
        var paths = Objects.OfType<V1Ingress>().Single().Spec.Rules.Single().Http.Paths;
        Assert.All(paths, path => Assert.Contains(
            services[path.Backend.Service.Name].Spec.Ports, port => port.Name == path.Backend.Service.Port.Name));

        await using var running = await TestService.StartAsync();
        var routes = System.Text.Json.JsonElement.Parse(await running.Admin.Http.GetStringAsync("/openapi/v1.json")).GetProperty("paths")
            .EnumerateObject();
        Assert.Equal(
            routes.Where(route => route.Value.GetRawText().Contains("\"Gateways\"", StringComparison.Ordinal)).Select(route => route.Name)
                .Order(),
            paths.Where(path => path.Backend.Service.Name == "bsn-ingest").Select(path => path.Path).Order());
    }

    [Fact]
    public async Task The_program_starts_with_each_pods_settings_and_answers_its_probes()
    {
        var settings = ((List<object>)Kustomization["configMapGenerator"][0]["literals"])
            .Select(literal => ((string)literal).Split('=', 2)).Select(pair => KeyValuePair.Create(pair[0], pair[1])).ToList();
        Assert.Equal(typeof(Cli.BsnCommand).Assembly.GetName().Version!.ToString(3), (string)Kustomization["images"][0]["newTag"]);
        var bus = await Servers.BusAsync();
        var database = await Servers.NewDatabaseAsync();
        foreach (var pod in Deployments.Select(deployment => deployment.Spec.Template.Spec.Containers[0]))
        {
            Assert.Equal((string)Kustomization["configMapGenerator"][0]["name"], pod.EnvFrom.Single().ConfigMapRef.Name);
            var ports = pod.Ports.ToDictionary(port => port.Name, port => port.ContainerPort);
            var ownVariables = pod.Env.Select(variable => KeyValuePair.Create(variable.Name, variable.Value));
            V1Probe[] probes = [pod.StartupProbe, pod.LivenessProbe, pod.ReadinessProbe];
            var container = new Container(
                [.. pod.Args],
                Dockerfile.VariablesWith(settings.Concat(ownVariables)),
                [.. ports.Values],
                [.. probes.Select(probe => new Probe(ports[probe.HttpGet.Port.Value], probe.HttpGet.Path))]);
            await container.VerifyAsync(database, bus);
        }

        await Servers.DropDatabaseAsync(database);
    }
}
