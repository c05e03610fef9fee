// 02_track in C++: handles that free themselves, exceptions, and one vector for each coordinate.
//     cmake -S . -B build && cmake --build build && build/track sps.pmap
#include <polymap.h>

#include <array>
#include <iomanip>
#include <iostream>
#include <memory>
#include <stdexcept>
#include <vector>

namespace
{

using Context = std::unique_ptr<polymap_context, decltype(&polymap_context_free)>;
using Map = std::unique_ptr<polymap_map, decltype(&polymap_map_free)>;

Context make_context()
{
    polymap_context *context = nullptr;
    if (polymap_context_create(&context) != POLYMAP_OK)
        throw std::bad_alloc();
    return {context, polymap_context_free};
}

void check(const Context &context, polymap_status status)
{
    if (status != POLYMAP_OK)
        throw std::runtime_error(polymap_context_message(context.get()));
}

Map load(const Context &context, const char *path)
{
    polymap_map *map = nullptr;
    check(context, polymap_map_load(context.get(), path, &map));
    return {map, polymap_map_free};
}

void track(const char *path)
{
    const Context context = make_context();
    const Map map = load(context, path);

    std::vector<double> x{0.001, 0.01, 0.02, 0.9}, y{0.001, 0.005, 0.01, 0.9};
    std::vector<double> px(x.size()), py(x.size()), t(x.size()), pt(x.size());
    std::vector<int64_t> completed(x.size());
    const std::array arrays{x.data(), px.data(), y.data(), py.data(), t.data(), pt.data()};
    check(context, polymap_map_track_arrays(context.get(), map.get(), nullptr, arrays.data(),
                                            x.size(), 1, 1000, completed.data()));

    for (size_t i = 0; i < x.size(); i++) {
        for (const double *coordinate : arrays)
            std::cout << std::setprecision(17) << coordinate[i] << ' ';
        std::cout << completed[i] << '\n';
    }
}

} // namespace

int main(int argc, char **argv)
{
    if (argc != 2) {
        std::cerr << "usage: track MAP\n";
        return 2;
    }
    try {
        track(argv[1]);
    } catch (const std::exception &error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
