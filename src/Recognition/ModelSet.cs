using System.Text.Json;
using BsnCloud.Recognition.Falls;
using BsnCloud.Recognition.Methods.Layered;
using BsnCloud.Recognition.Methods.Wavelets;
using BsnCloud.Recognition.Networks;
using BsnCloud.Recognition.Postures;

namespace BsnCloud.Recognition;

/// <summary>The trained models that all subjects share. Each is read when it is first needed.</summary>
public sealed class ModelSet
{
    internal const string FallFile = "falls.bsnm";
    internal const string LayeredFile = "layered-hmm.json";
    internal const string WaveletFile = "wavelet.json";

    private readonly Func<string, byte[]?> findOwn;
    private readonly Lazy<PostureNetwork>[] postures;
    private readonly Lazy<FallNetwork> falls;
    private readonly Lazy<LayeredModel> layered;
    private readonly Lazy<WaveletModel> wavelet;

    /// <param name="findOwn">Gives the model file of that name, or null for the shipped one.</param>
    public ModelSet(Func<string, byte[]?> findOwn)
    {
        this.findOwn = findOwn;
        postures = Array.ConvertAll(Enum.GetValues<NetworkKind>(), LazyNetwork);
        falls = new(() => new FallNetwork(Layers(FallFile)));
        layered = new(() => LayeredModel.Read(Read(LayeredFile)));
        wavelet = new(() => WaveletModel.Read(Read(WaveletFile)));
    }

    public static ModelSet Shipped { get; } = new(_ => null);

    internal FallNetwork Falls => falls.Value;

    internal PostureNetwork this[NetworkKind kind] => postures[(int)kind].Value;

    internal LayeredModel Layered => layered.Value;

    internal WaveletModel Wavelet => wavelet.Value;

    internal static string FileOf(NetworkKind kind) => $"{JsonNamingPolicy.KebabCaseLower.ConvertName(kind.ToString())}.bsnm";

    private Lazy<PostureNetwork> LazyNetwork(NetworkKind kind) => new(() => new PostureNetwork(Layers(FileOf(kind))));

    private byte[] Read(string name)
    {
        if (findOwn(name) is { } own)
        {
            return own;
        }

        using var resource = typeof(ModelSet).Assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"No model {name}.");
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }

    private Layer[] Layers(string name) => NetworkFile.Read(Read(name), name);
}
