using System.Reflection;
using System.Reflection.Metadata.Ecma335;
using TableCheck.Metadata;

namespace TableCheck.IL;

/// <summary>Finds the virtual methods that share a name and a number of arguments.</summary>
internal sealed class VirtualMethods
{
    private readonly AssemblyImage image;
    private readonly Dictionary<string, List<int>> rowsByName = [];
    private readonly Dictionary<string, List<MethodDef>> bySlot = [];

    public VirtualMethods(AssemblyImage image)
    {
        this.image = image;
        foreach (var handle in image.Reader.MethodDefinitions)
        {
            var method = image.Reader.GetMethodDefinition(handle);
            if ((method.Attributes & MethodAttributes.Virtual) != 0)
                rowsByName.Ensure(OwnName(image.Reader.GetString(method.Name))).Add(MetadataTokens.GetRowNumber(handle));
        }
    }

    /// <summary>In the order of the metadata, the method itself among them.</summary>
    public List<MethodDef> Like(MethodDef method)
    {
        var (name, count) = (OwnName(method.Name), method.Signature.Parameters.Length);
        var slot = $"{name} {count.Invariant()}";
        return bySlot.GetValueOrDefault(slot)
            ?? (
                bySlot[slot] = rowsByName[name]
                    .ConvertAll(row => image.Method(MetadataTokens.MethodDefinitionHandle(row)))
                    .FindAll(other => other.Signature.Parameters.Length == count)
            );
    }

    // An explicit implementation has its interface's name before its own.
    private static string OwnName(string method) => method.AfterLast('.');
}
