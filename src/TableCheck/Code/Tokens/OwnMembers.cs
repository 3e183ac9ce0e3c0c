using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using TableCheck.Metadata;

namespace TableCheck.Code.Tokens;

/// <summary>Tells which references name a member of this assembly. Code names a generic type's member through one of its instances.</summary>
internal sealed class OwnMembers(AssemblyImage image)
{
    private readonly MetadataReader reader = image.Reader;

    // The members of the types that were asked about, in chains by the hash of their type and name.
    private readonly int[] chains = new int[(image.Reader.MemberReferences.Count / 2) + 1];
    private readonly Pages<Entry> entries = new(image.Arena);
    private readonly TokenTable<Link> indexed = new(image);
    private bool[]? variables;

    /// <summary>The token of the field's or method's definition; zero if another assembly declares it.</summary>
    public int Definition(int token, MemberReference member)
    {
        if (member.Parent.Kind != HandleKind.TypeSpecification)
            return 0;
        var generic = image.Signatures.GenericOf((TypeSpecificationHandle)member.Parent);
        if (generic.Kind != HandleKind.TypeDefinition || generic.IsNil)
            return 0;
        return Search(MetadataTokens.GetToken(generic), member.Name, member.Signature)
            ?? (image.MemberOf(token) is FieldRef field ? field.Definition?.Token : image.MethodOf(token).Definition?.Token) ?? 0;
    }

    /// <summary>Whether a field stands for a variable of a closure or state machine.</summary>
    public bool IsVariable(int field) => (variables ??= FindVariables())[field & 0xFFFFFF];

    private int BucketOf(int type, StringHandle name) => (int)((uint)(type + MetadataTokens.GetHeapOffset(name)) % (uint)chains.Length);

    private bool[] FindVariables()
    {
        var (found, names) = (new bool[reader.FieldDefinitions.Count + 1], new NameBuffer(reader));
        foreach (var handle in reader.TypeDefinitions)
        {
            var type = reader.GetTypeDefinition(handle);
            if (type.GetFields() is not { Count: > 0 } fields || !CompilerNames.IsGenerated(names.Read(type.Name)))
                continue;
            foreach (var field in fields)
                found[MetadataTokens.GetRowNumber(field) is var row && row < found.Length ? row : throw AssemblyImage.BadToken()] = true;
        }
        return found;
    }

    // Compilers write each name and signature once, so that equal ones have equal handles.
    private int? Search(int type, StringHandle name, BlobHandle signature)
    {
        if (indexed[type].Index++ == 0)
            Index(type);
        for (var link = chains[BucketOf(type, name)]; link != 0; link = entries[link - 1].Previous)
        {
            ref var entry = ref entries[link - 1];
            if (entry.Type == type && entry.Name == MetadataTokens.GetHeapOffset(name) && entry.Signature == MetadataTokens.GetHeapOffset(signature))
                return entry.Token;
        }
        return null;
    }

    private void Index(int type)
    {
        var definition = reader.GetTypeDefinition(MetadataTokens.TypeDefinitionHandle(type));
        foreach (var handle in definition.GetFields())
            Add(MetadataTokens.GetToken(handle), reader.GetFieldDefinition(handle).Name, reader.GetFieldDefinition(handle).Signature);
        foreach (var handle in definition.GetMethods())
            Add(MetadataTokens.GetToken(handle), reader.GetMethodDefinition(handle).Name, reader.GetMethodDefinition(handle).Signature);

        void Add(int token, StringHandle name, BlobHandle signature)
        {
            ref var chain = ref chains[BucketOf(type, name)];
            ref var entry = ref entries.Add();
            (entry.Type, entry.Name, entry.Signature) = (type, MetadataTokens.GetHeapOffset(name), MetadataTokens.GetHeapOffset(signature));
            (entry.Token, entry.Previous, chain) = (token, chain, entries.Count);
        }
    }

    private struct Entry
    {
        public int Type;
        public int Name;
        public int Signature;
        public int Token;
        public int Previous;
    }
}
