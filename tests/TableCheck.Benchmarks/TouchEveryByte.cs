using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace TableCheck.Benchmarks;

/// <summary>The yardstick: no task that runs after the compiler can do less than look at each attribute and each byte of IL.</summary>
public sealed class TouchEveryByte : Microsoft.Build.Utilities.Task
{
    public string Checked { get; set; } = "";

    public override bool Execute()
    {
        using var file = new PEReader(File.OpenRead(Checked));
        var (metadata, hash) = (file.GetMetadataReader(), 0);
        foreach (var attribute in metadata.CustomAttributes)
            hash ^= metadata.GetCustomAttribute(attribute).Constructor.GetHashCode();
        foreach (var method in metadata.MethodDefinitions)
            hash ^= HashOf(file, metadata.GetMethodDefinition(method).RelativeVirtualAddress);
        Log.LogMessage(Microsoft.Build.Framework.MessageImportance.Low, "{0}", hash);
        return true;
    }

    private static int HashOf(PEReader file, int body)
    {
        var (il, hash) = (body == 0 ? default : file.GetMethodBody(body).GetILReader(), 0);
        while (il.RemainingBytes > 0)
            hash ^= il.ReadByte();
        return hash;
    }
}
