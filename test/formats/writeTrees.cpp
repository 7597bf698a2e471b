// Writes two cubes side by side with the CGNS library, in several layouts: writeTrees <folder>
#include <cgns_io.h>
#include <cgnslib.h>

#include <cstdlib>
#include <string>
#include <vector>

using Numbers = std::vector<cgsize_t>;
using Lists = std::vector<Numbers>;

// Node (i, j, k) is 1 + i + 3 j + 6 k. Each face points out of its first cell.
const Lists cubes = {{1, 2, 5, 4, 7, 8, 11, 10}, {2, 3, 6, 5, 8, 9, 12, 11}};
const Lists faces = {{1, 7, 10, 4}, {3, 6, 12, 9},  {1, 2, 8, 7}, {4, 10, 11, 5}, {1, 4, 5, 2}, {7, 8, 11, 10},
                     {2, 3, 9, 8},  {5, 11, 12, 6}, {2, 5, 6, 3}, {8, 9, 12, 11}, {2, 5, 11, 8}};
const Lists facesOfCubes = {{1, 3, 4, 5, 6, 11}, {2, 7, 8, 9, 10, -11}};
std::string folder;
int file, base, zone, made;

void check(int status) {
  if (status) cg_error_exit();
}

Numbers joined(const Lists& lists, size_t count, bool counted = false) {
  Numbers all;
  for (size_t k = 0; k < count; k++) {
    if (counted) all.push_back(lists[k].size());
    all.insert(all.end(), lists[k].begin(), lists[k].end());
  }
  return all;
}

Numbers offsets(size_t count, size_t each) {
  Numbers all;
  for (size_t k = 0; k <= count; k++) all.push_back(k * each);
  return all;
}

void begin(const std::string& name, int dimensions = 3) {
  check(cg_open((folder + "/" + name + ".cgns").c_str(), CG_MODE_WRITE, &file));
  check(cg_base_write(file, "Base", dimensions, dimensions, &base));
}

void addZone(const char* name, ZoneType_t type, const Numbers& sizes, int across, int dimensions, double from = 0) {
  check(cg_zone_write(file, base, name, sizes.data(), type, &zone));
  const char* names[] = {"CoordinateX", "CoordinateY", "CoordinateZ"};
  for (int axis = 0; axis < dimensions; axis++) {
    std::vector<double> values;
    for (int n = 0; n < 4 * across; n++) values.push_back(axis == 0 ? from + n % across : n / across >> (axis - 1) & 1);
    check(cg_coord_write(file, base, zone, RealDouble, names[axis], values.data(), &made));
  }
}

void addBoundary(const char* name, BCType_t type, const Numbers& range, GridLocation_t location = FaceCenter) {
  check(cg_boco_write(file, base, zone, name, type, PointRange, 2, range.data(), &made));
  check(cg_boco_gridlocation_write(file, base, zone, made, location));
}

void finishUnstructured() {
  addBoundary("left", BCInflowSubsonic, {1, 1});
  addBoundary("right", BCOutflow, {2, 2});
  addBoundary("sides", FamilySpecified, {3, 10});
  check(cg_goto(file, base, "Zone_t", zone, "ZoneBC_t", 1, "BC_t", made, "end"));
  check(cg_famname_write("sides"));
  check(cg_family_write(file, base, "sides", &made));
  check(cg_fambc_write(file, base, made, "FamBC", BCSymmetryPlane, &made));
  check(cg_close(file));
}

void writeElements(const std::string& name, bool mixed) {
  begin(name);
  addZone("Zone", Unstructured, {12, 2, 0}, 3, 3);
  check(cg_section_write(file, base, zone, "Rim", QUAD_4, 1, 10, 0, joined(faces, 10).data(), &made));
  Numbers cells = joined(cubes, 2, mixed);
  if (mixed) cells[0] = cells[9] = HEXA_8;
  check(mixed ? cg_poly_section_write(file, base, zone, "Cells", MIXED, 11, 12, 0, cells.data(), offsets(2, 9).data(),
                                      &made)
              : cg_section_write(file, base, zone, "Cells", HEXA_8, 11, 12, 0, cells.data(), &made));
  finishUnstructured();
}

void writePolyhedra(const std::string& name, bool byParents) {
  begin(name);
  addZone("Zone", Unstructured, {12, 2, 0}, 3, 3);
  check(cg_poly_section_write(file, base, zone, "Faces", NGON_n, 1, 11, 0, joined(faces, 11).data(),
                              offsets(11, 4).data(), &made));
  Numbers parents = {1, 2, 1, 1, 1, 1, 2, 2, 2, 2, 1};
  parents.resize(44);
  parents[21] = 2;
  check(byParents ? cg_parent_data_write(file, base, zone, made, parents.data())
                  : cg_poly_section_write(file, base, zone, "Cells", NFACE_n, 12, 13, 0, joined(facesOfCubes, 2).data(),
                                          offsets(2, 6).data(), &made));
  finishUnstructured();
}

void writeBlocks(const std::string& name, int dimensions) {
  begin(name, dimensions);
  for (cgsize_t block : {0, 1}) {
    const cgsize_t end = 1 + block;
    const bool flat = dimensions == 2;
    addZone(block ? "b" : "a", Structured, flat ? Numbers{2, 2, 1, 1, 0, 0} : Numbers{2, 2, 2, 1, 1, 1, 0, 0, 0}, 2,
            dimensions, block);
    addBoundary(block ? "right" : "left", block ? BCOutflow : BCInflow,
                flat ? Numbers{end, 1, end, 2} : Numbers{end, 1, 1, end, 2, 2}, Vertex);
  }
  check(cg_close(file));
}

// The library's lower level writes any tree.
struct Node {
  double id;

  Node add(const char* name, const char* type = "MT", const Numbers& shape = {}, const void* data = nullptr) const {
    Node child;
    if (cgio_new_node(file, id, name, name, type, shape.size(), shape.data(), data, &child.id)) cgio_error_exit(name);
    return child;
  }
  void set(const char* name, const Numbers& values, Numbers shape = {}) const {
    if (shape.empty()) shape = {cgsize_t(values.size())};
    add(name, sizeof(cgsize_t) == 4 ? "I4" : "I8", shape, values.data());
  }
  void say(const char* name, const std::string& text) const { add(name, "C1", {cgsize_t(text.size())}, text.data()); }
  Node at(const char* path) const {
    Node found;
    if (cgio_get_node_id(file, id, path, &found.id)) cgio_error_exit(path);
    return found;
  }
};

Node openTree(const std::string& name, int mode) {
  Node root;
  if (cgio_open_file((folder + "/" + name).c_str(), mode, CGIO_FILE_ADF, &file)) cgio_error_exit(name.c_str());
  cgio_get_root_id(file, &root.id);
  return root;
}

// Before version 3.4 each list began with its length.
void writeOldPolyhedra() {
  writePolyhedra("old", false);
  const Node root = openTree("old.cgns", CGIO_MODE_MODIFY);
  const float version = 3.2f;
  cgio_write_all_data(file, root.at("CGNSLibraryVersion").id, &version);
  for (const Lists* lists : {&faces, &facesOfCubes}) {
    const Node section = root.at(lists == &faces ? "Base/Zone/Faces" : "Base/Zone/Cells");
    for (const char* name : {"ElementStartOffset", "ElementConnectivity"})
      cgio_delete_node(file, section.id, section.at(name).id);
    section.set("ElementConnectivity", joined(*lists, lists->size(), true));
  }
  cgio_close_file(file);
}

// Its conditions do not say that they list elements, one is on cells, and a further zone is in another file.
void writeLoosely() {
  writeElements("loose", false);
  check(cg_open((folder + "/loose.cgns").c_str(), CG_MODE_MODIFY, &file));
  addBoundary("air", BCGeneral, {11, 12}, CellCenter);
  check(cg_close(file));
  const Node root = openTree("loose.cgns", CGIO_MODE_MODIFY);
  for (const std::string name : {"left", "right", "sides"}) {
    const Node condition = root.at(("Base/Zone/ZoneBC/" + name).c_str());
    cgio_delete_node(file, condition.id, condition.at("GridLocation").id);
  }
  double link;
  cgio_create_link(file, root.at("Base").id, "More", "plain-adf.cgns", "/Base/Zone", &link);
  cgio_close_file(file);
}

// The first cube has its left side in two triangles, so it is a polyhedron. Its ids are not the places of its nodes.
void writeCcm() {
  const Node root = openTree("cubes.ccm", CGIO_MODE_WRITE);
  const Node state = root.add("States").add("default"), processor = state.add("Processor-1");
  state.set("ProblemDescription", {1});
  processor.set("VerticesId", {1});
  processor.set("TopologyId", {1});
  const Node meshes = root.add("Meshes"), maps = root.add("Maps"), vertices = meshes.add("Vertices-1");
  std::vector<double> points;
  Numbers ids;
  for (int n = 11; n >= 0; n--) {
    points.insert(points.end(), {1e3 * (n % 3), 1e3 * (n / 3 % 2), 1e3 * (n / 6)});
    ids.push_back(n + 1);
  }
  const float scale = 1e-3f;
  vertices.add("ScaleFactor", "R4", {1}, &scale);
  vertices.add("Coordinates", "R8", {3, 12}, points.data());
  vertices.set("MapId", {1});
  maps.add("Map-1").set("IdMap", ids);
  maps.add("Map-2").set("IdMap", {40, 7});
  const Node topology = meshes.add("FaceBasedTopology-1"), cells = topology.add("Cells");
  cells.set("MapId", {2});
  cells.set("CellType", {1, 1});
  const Node problem = root.add("ProblemDescriptions").add("ProblemDescription-1");
  const auto addFaces = [&](const std::string& name, const Lists& lists, const Numbers& sides) {
    const Node set = topology.add(name.c_str());
    set.set("NumFaces", {cgsize_t(lists.size())});
    set.set("Vertices", joined(lists, lists.size(), true));
    set.set("Cells", sides);
  };
  const auto addRegion = [&](const std::string& id, const char* name, const char* type, const Lists& lists,
                             const Numbers& sides) {
    addFaces("BoundaryFaces-" + id, lists, sides);
    const Node region = problem.add(("BoundaryRegion-" + id).c_str());
    region.say("Label", name);
    region.say("BoundaryType", type);
  };
  addFaces("InternalFaces", {faces[10]}, {40, 7});
  addRegion("1", "left", "inlet", {{1, 7, 10}, {1, 10, 4}}, {40, 40});
  addRegion("2", "right", "pressure", {faces[1]}, {7});
  addRegion("3", "sides", "symplane", Lists(faces.begin() + 2, faces.end() - 1), {40, 40, 40, 40, 7, 7, 7, 7});
  cgio_close_file(file);
}

int main(int, char** words) {
  folder = words[1];
  for (const std::string form : {"hdf5", "adf"}) {
    check(cg_set_file_type(form == "adf" ? CG_FILE_ADF : CG_FILE_HDF5));
    writeElements("plain-" + form, false);
    writeElements("mixed-" + form, true);
    writePolyhedra("nface-" + form, false);
    writePolyhedra("parents-" + form, true);
    writeBlocks("blocks3-" + form, 3);
    writeBlocks("blocks2-" + form, 2);
  }
  writeOldPolyhedra();
  writeLoosely();
  writeCcm();
}
