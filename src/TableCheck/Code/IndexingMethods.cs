using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using TableCheck.Metadata;
using MetadataTable = System.Reflection.Metadata.Ecma335.TableIndex;

namespace TableCheck.Code;

/// <summary>Tells by its name alone, without decoding a signature, whether a called method may index, slice or search a collection.</summary>
internal sealed class IndexingMethods(MetadataReader reader)
{
    private const byte Yes = 1;
    private const byte No = 2;
    private readonly TokenMap<byte> known = new(reader);

    public static bool Include(string name) => name is "get_Item" or "set_Item" or "get_Chars" or "ItemRef" or "ElementAt" or "Get" or "Set"
        or "Address" or "TryGetValue" or "ContainsKey" or "GetValueOrDefault" or "TryFind" or "Find" or "Item" or "Slice" or "AsSpan" or "AsMemory"
        or "Substring" or "GetRange" or "InlineArrayElementRef" or "InlineArrayElementRefReadOnly";

    public bool Include(int token)
    {
        // The compiler's helpers for inline arrays are the only ones that the assembly itself declares, and they are generic.
        if ((MetadataTable)(token >> 24) == MetadataTable.MethodDef)
            return false;
        ref var answer = ref known[token];
        if (answer == 0)
            answer = Include(reader.GetString(NameOf(token))) ? Yes : No;
        return answer == Yes;
    }

    private StringHandle NameOf(int token) => (MetadataTable)(token >> 24) switch
    {
        MetadataTable.MethodSpec => NameOf(reader.GenericMethodOf(token)),
        MetadataTable.MemberRef => reader.GetMemberReference(MetadataTokens.MemberReferenceHandle(token)).Name,
        MetadataTable.MethodDef => reader.GetMethodDefinition(MetadataTokens.MethodDefinitionHandle(token)).Name,
        _ => throw AssemblyImage.BadToken(),
    };
}
